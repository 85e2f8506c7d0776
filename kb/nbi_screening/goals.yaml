# The scores. Each takes its worst source, so a strong member cannot hide a weak one.

goals:
  serviceability:
    label: {en: Serviceability, ja: 耐用性}
    part: bridge
    because:
      en: A bridge must both carry its load and last, so the worse of the two governs.
      ja: 耐荷性と耐久性のうち悪い方を耐用性とします。
    combine: worst
    from:
      load_carrying: {influence: medium, reliability: high}
      durability: {influence: medium, reliability: high}

  load_carrying:
    label: {en: Load-carrying capability, ja: 耐荷性}
    part: bridge
    because:
      en: A load rating may be older than the damage, so the worse of the two governs.
      ja: 耐荷力の評価後に損傷が進んでいる場合があるため、悪い方を採用します。
    combine: worst
    from:
      rated_capacity: {influence: medium, reliability: high}
      structural_condition: {influence: medium, reliability: high}
    tables:
      - id: limit
        label: {en: Limit on traffic, ja: 通行の制約}
        because:
          en: A limit or a closure counts even where there is no load rating.
          ja: 許容荷重の評価値がなくても、通行制限や通行止めは評価に反映します。
        source: Model-written
        rules:
          - {if: {traffic_limit: posted}, then: {peak: 50, below: 25, above: 25}}
          - {if: {traffic_limit: lacking}, then: {peak: 40, below: 25, above: 25}}
          - {if: {traffic_limit: shored}, then: {peak: 25, below: 25, above: 25}}
          - {if: {traffic_limit: closed}, then: {peak: 5, below: 25, above: 25}}

  rated_capacity:
    label: {en: Rated capacity, ja: 評価上の耐荷力}
    part: bridge
    because:
      en: The load ratings, or the restriction in force if it says worse.
      ja: 許容荷重の評価値と通行制限のうち、悪い方を採用します。
    combine: worst
    from:
      load_rating: {influence: medium, reliability: high, required: true}  # "open" alone proves nothing
    tables:
      - id: restriction
        label: {en: Restriction in force, ja: 通行制限}
        source: Model-written
        rules:
          - {if: {traffic_status: open}, then: {peak: 100, below: 25, above: 0}}
          - {if: {traffic_status: restricted}, then: {peak: 65, below: 25, above: 25}}
          - {if: {traffic_status: posted}, then: {peak: 50, below: 25, above: 25}}
          - {if: {traffic_status: posting_recommended}, then: {peak: 40, below: 25, above: 25}}
          - {if: {traffic_status: shored}, then: {peak: 25, below: 25, above: 25}}
          - {if: {traffic_status: closed}, then: {peak: 5, below: 25, above: 25}}

  load_rating:
    label: {en: Load rating, ja: 許容荷重の評価値}
    part: bridge
    because:
      en: The worse of the two ratings, against the standard truck.
      ja: 2つの許容荷重を標準トラックと比べ、悪い方を採用します。
    combine: worst
    tables:
      - id: operating
        label: {en: Operating rating, ja: 最大許容荷重}
        source: Model-written
        rules:
          - {if: {operating_rating: ample}, then: {peak: 92, below: 25, above: 25}}
          - {if: {operating_rating: marginal}, then: {peak: 60, below: 25, above: 25}}
          - {if: {operating_rating: negligible}, then: {peak: 5, below: 25, above: 25}}
      - id: inventory
        label: {en: Inventory rating, ja: 常時許容荷重}
        source: Model-written
        rules:
          - {if: {inventory_rating: ample}, then: {peak: 92, below: 25, above: 25}}
          - {if: {inventory_rating: marginal}, then: {peak: 60, below: 25, above: 25}}
          - {if: {inventory_rating: negligible}, then: {peak: 10, below: 25, above: 25}}

  structural_condition:
    label: {en: Condition of the load path, ja: 主要部材の状態}
    part: bridge
    because:
      en: Strength is unaffected down to a rating of 5, and falls quickly below it.
      ja: 評点5までは耐荷力への影響がなく、それを下回ると急に低下します。
    combine: worst
    tables:
      - id: deck_strength
        label: {en: Deck, ja: 床版}
        source: Model-written, from the wording of the NBI scale
        rules:
          - {if: {deck_rating: excellent}, then: {peak: 95, below: 22, above: 22}}
          - {if: {deck_rating: good}, then: {peak: 85, below: 22, above: 22}}
          - {if: {deck_rating: poor}, then: {peak: 45, below: 22, above: 22}}
          - {if: {deck_rating: failed}, then: {peak: 0, below: 22, above: 22}}
      - id: superstructure_strength
        label: {en: Superstructure, ja: 上部構造}
        source: Model-written, from the wording of the NBI scale
        rules:
          - {if: {superstructure_rating: excellent}, then: {peak: 95, below: 22, above: 22}}
          - {if: {superstructure_rating: good}, then: {peak: 80, below: 22, above: 22}}
          - {if: {superstructure_rating: poor}, then: {peak: 35, below: 22, above: 22}}
          - {if: {superstructure_rating: failed}, then: {peak: 0, below: 22, above: 22}}
      - id: substructure_strength
        label: {en: Substructure, ja: 下部構造}
        source: Model-written, from the wording of the NBI scale
        rules:
          - {if: {substructure_rating: excellent}, then: {peak: 95, below: 22, above: 22}}
          - {if: {substructure_rating: good}, then: {peak: 80, below: 22, above: 22}}
          - {if: {substructure_rating: poor}, then: {peak: 35, below: 22, above: 22}}
          - {if: {substructure_rating: failed}, then: {peak: 0, below: 22, above: 22}}
      - id: culvert_strength
        label: {en: Culvert, ja: カルバート}
        source: Model-written, from the wording of the NBI scale
        rules:
          - {if: {culvert_rating: excellent}, then: {peak: 95, below: 22, above: 22}}
          - {if: {culvert_rating: good}, then: {peak: 80, below: 22, above: 22}}
          - {if: {culvert_rating: poor}, then: {peak: 35, below: 22, above: 22}}
          - {if: {culvert_rating: failed}, then: {peak: 0, below: 22, above: 22}}
      - id: lowest_strength
        label: {en: Lowest rating, ja: 最も低い評点}
        source: Model-written. As for a deck, the mildest case, since the component is not named.
        rules:
          - {if: {lowest_rating: excellent}, then: {peak: 95, below: 22, above: 22}}
          - {if: {lowest_rating: good}, then: {peak: 85, below: 22, above: 22}}
          - {if: {lowest_rating: poor}, then: {peak: 45, below: 22, above: 22}}
          - {if: {lowest_rating: failed}, then: {peak: 0, below: 22, above: 22}}
      - id: condition_strength
        label: {en: Bridge condition, ja: 橋梁の状態区分}
        source: Model-written. The best rating of each class, so that known ratings govern.
        rules:
          - {if: {bridge_condition: good}, then: {peak: 95, below: 22, above: 22}}
          - {if: {bridge_condition: fair}, then: {peak: 72, below: 22, above: 22}}
          - {if: {bridge_condition: poor}, then: {peak: 45, below: 22, above: 22}}

  durability:
    label: {en: Durability, ja: 耐久性}
    part: bridge
    because:
      en: Hard service can lower it, but youth and protection never offset deterioration already seen.
      ja: 厳しい供用条件は評価を下げますが、橋齢の若さや防食対策で現状の劣化を相殺することはありません。
    combine: worst
    from:
      deterioration: {influence: medium, reliability: high, required: true}
      outlook: {influence: medium, reliability: high}
      exposure: {influence: medium, reliability: high}

  exposure:
    label: {en: Age and service, ja: 橋齢と供用条件}
    part: bridge
    because:
      en: Years and trucks use up a bridge's life, and protected bars slow that. This orders only the bridges that are rated good.
      ja: 経年と大型車の通行は寿命を縮め、鉄筋の防食対策はそれを遅らせます。評点が良好な橋の順位にのみ影響します。
    tables:
      - id: wear
        label: {en: Age and trucks, ja: 橋齢と大型車交通量}
        source: Model-written
        rules:
          - {if: {age: new, daily_trucks: light}, then: {peak: 95, below: 25, above: 25}}
          - {if: {age: new, daily_trucks: heavy}, then: {peak: 90, below: 25, above: 25}}
          - {if: {age: mature, daily_trucks: light}, then: {peak: 88, below: 25, above: 25}}
          - {if: {age: mature, daily_trucks: heavy}, then: {peak: 82, below: 25, above: 25}}
          - {if: {age: old, daily_trucks: light}, then: {peak: 80, below: 25, above: 25}}
          - {if: {age: old, daily_trucks: heavy}, then: {peak: 72, below: 25, above: 25}}
      - id: protection
        label: {en: Protection of the deck bars, ja: 床版の防食対策}
        if: {material: [reinforced_concrete, prestressed_concrete, steel]}  # these have concrete decks
        source: Model-written
        rules:
          - {if: {deck_protection: yes}, then: {peak: 90, below: 45, above: 30}}
          - {if: {deck_protection: no}, then: {peak: 76, below: 35, above: 45}}

  deterioration:
    label: {en: Deterioration, ja: 劣化の状況}
    part: bridge
    because:
      en: As in FHWA's good, fair and poor, the lowest component governs.
      ja: FHWAの区分と同様に、最も評点の低い部位で決まります。
    combine: worst
    tables:
      - id: deck_state
        label: {en: Deck, ja: 床版}
        source: Model-written, from the wording of the NBI scale
        rules:
          - {if: {deck_rating: excellent}, then: {peak: 92, below: 22, above: 22}}
          - {if: {deck_rating: good}, then: {peak: 72, below: 22, above: 22}}
          - {if: {deck_rating: poor}, then: {peak: 32, below: 22, above: 22}}
          - {if: {deck_rating: failed}, then: {peak: 0, below: 22, above: 22}}
      - id: superstructure_state
        label: {en: Superstructure, ja: 上部構造}
        source: Model-written, from the wording of the NBI scale
        rules:
          - {if: {superstructure_rating: excellent}, then: {peak: 92, below: 22, above: 22}}
          - {if: {superstructure_rating: good}, then: {peak: 72, below: 22, above: 22}}
          - {if: {superstructure_rating: poor}, then: {peak: 32, below: 22, above: 22}}
          - {if: {superstructure_rating: failed}, then: {peak: 0, below: 22, above: 22}}
      - id: substructure_state
        label: {en: Substructure, ja: 下部構造}
        source: Model-written, from the wording of the NBI scale
        rules:
          - {if: {substructure_rating: excellent}, then: {peak: 92, below: 22, above: 22}}
          - {if: {substructure_rating: good}, then: {peak: 72, below: 22, above: 22}}
          - {if: {substructure_rating: poor}, then: {peak: 32, below: 22, above: 22}}
          - {if: {substructure_rating: failed}, then: {peak: 0, below: 22, above: 22}}
      - id: culvert_state
        label: {en: Culvert, ja: カルバート}
        source: Model-written, from the wording of the NBI scale
        rules:
          - {if: {culvert_rating: excellent}, then: {peak: 92, below: 22, above: 22}}
          - {if: {culvert_rating: good}, then: {peak: 72, below: 22, above: 22}}
          - {if: {culvert_rating: poor}, then: {peak: 32, below: 22, above: 22}}
          - {if: {culvert_rating: failed}, then: {peak: 0, below: 22, above: 22}}
      - id: lowest_state
        label: {en: Lowest rating, ja: 最も低い評点}
        source: Model-written. As for a deck, the mildest case, since the component is not named.
        rules:
          - {if: {lowest_rating: excellent}, then: {peak: 92, below: 22, above: 22}}
          - {if: {lowest_rating: good}, then: {peak: 72, below: 22, above: 22}}
          - {if: {lowest_rating: poor}, then: {peak: 32, below: 22, above: 22}}
          - {if: {lowest_rating: failed}, then: {peak: 0, below: 22, above: 22}}
      - id: condition_state
        label: {en: Bridge condition, ja: 橋梁の状態区分}
        source: Model-written. The best rating of each class, so that known ratings govern.
        rules:
          - {if: {bridge_condition: good}, then: {peak: 92, below: 22, above: 22}}
          - {if: {bridge_condition: fair}, then: {peak: 59, below: 22, above: 22}}
          - {if: {bridge_condition: poor}, then: {peak: 32, below: 22, above: 22}}
