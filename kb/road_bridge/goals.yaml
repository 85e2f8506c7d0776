# From a member's damage to its load-carrying capability, durability and serviceability,
# by the method of Morikawa (1994), Part II, chapter 2. The damage is scored in scores.yaml.

goals:
  serviceability:
    label: {en: Serviceability, ja: 耐用性}
    of: all
    part: members
    because:
      en: A member serves only while it is both strong enough and durable.
      ja: 耐荷性と耐久性の両方を備えてはじめて供用できます。
    from:
      load_carrying: {influence: medium, reliability: high}
      durability: {influence: medium, reliability: high}

  load_carrying:
    label: {en: Load-carrying capability, ja: 耐荷性}
    of: all
    part: members
    because:
      en: Damage and tests are the direct evidence. The design load is background, and counts for less.
      ja: 損傷と試験結果が直接の根拠です。設計荷重は間接的な根拠として小さく扱います。
    from:
      strength: {influence: medium, reliability: high, required: true}
      fitting_condition: {influence: medium, reliability: high, required: true}
      design_load: {influence: low, reliability: low}

  durability:
    label: {en: Durability, ja: 耐久性}
    of: all
    part: members
    because:
      en: Damage of any kind shortens life. Growth, age and site say how fast it will spread.
      ja: あらゆる損傷が寿命を縮めます。進行の有無、橋齢、環境は劣化の速さに関わります。
    from:
      condition: {influence: medium, reliability: high, required: true}
      fitting_condition: {influence: medium, reliability: high, required: true}
      exposure: {influence: low, reliability: low}
    tables:
      - id: growth
        label: {en: Growth, ja: 損傷の進行}
        if: {growing: yes}
        because:
          en: Damage that has grown in five years will go on growing.
          ja: 前回点検から進行した損傷は、今後も進行します。
        source: Model-written
        certainty: 0.25
        rules:
          - {if: {growing: yes}, then: {peak: 25, below: 50, above: 60}}

  strength:
    label: {en: "Strength, seen and tested", ja: 目視と試験による耐力}
    of: [girder, cross_beam, slab, wall, abutment, pier, foundation, bearing]
    part: members
    because:
      en: The worst governs. Loss of material costs strength later than it costs durability.
      ja: 最も悪いものを採用します。腐食や断面欠損の耐力への影響は、耐久性より遅れて現れます。
    combine: worst
    from:
      structural_damage: {influence: medium, reliability: high}
      support_damage: {influence: medium, reliability: high}
      material_loss: {influence: low, reliability: high}
      girder_load_carrying: {influence: medium, reliability: high}
      slab_load_carrying: {influence: medium, reliability: high}

  condition:
    label: {en: "Condition, seen and tested", ja: 目視と試験による状態}
    of: [girder, cross_beam, slab, wall, abutment, pier, foundation, bearing]
    part: members
    because:
      en: The worse of the graded damage and the detailed assessment governs.
      ja: 損傷程度による評価と詳細評価のうち、悪い方を採用します。
    combine: worst
    from:
      overall_damage: {influence: medium, reliability: high}
      girder_durability: {influence: medium, reliability: high}
      slab_durability: {influence: medium, reliability: high}

  fitting_condition:
    label: {en: Condition of a fitting, ja: 付属物・路面の状態}
    of: [joint, railing, surfacing]
    part: members
    because:
      en: A joint, railing or pavement holds no part of the bridge up, so its damage counts for less.
      ja: 伸縮装置、高欄、舗装は橋を支える部材ではないため、損傷の影響を小さく扱います。
    from:
      overall_damage: {influence: slight, reliability: high}

  overall_damage:
    label: {en: Overall damage, ja: 全体的損傷}
    of: all
    part: members
    because:
      en: Sound parts do not make up for a damaged one, so the worst governs.
      ja: 健全な部分が損傷を補うことはないため、最も悪いものを採用します。
    combine: worst
    from:
      structural_damage: {influence: medium, reliability: high}
      support_damage: {influence: medium, reliability: high}
      material_loss: {influence: medium, reliability: high}
      protection_loss: {influence: medium, reliability: high}
      reported_damage: {influence: medium, reliability: high}

  design_load:
    label: {en: Design load, ja: 設計荷重}
    of: [girder, cross_beam, slab]
    part: members
    tables:
      - id: code
        label: {en: Design code, ja: 適用示方書}
        because:
          en: The design vehicle grew from 12 t in 1926 to 25 t in 1994.
          ja: 設計車両は大正15年の12tから平成6年の25tへ増加しました。
        source: {en: "Japanese design codes [secondary], the year 1973 [unconfirmed]; scores model-written", ja: 国内の設計基準（二次資料による）。1973年は原典未確認。評点はAIモデルが作成}
        rules:
          - {if: {design_code: "1994"}, then: {peak: 92, below: 30, above: 30}}
          - {if: {design_code: "1973"}, then: {peak: 78, below: 30, above: 30}}
          - {if: {design_code: "1956"}, then: {peak: 68, below: 30, above: 30}}
          - {if: {design_code: "1939"}, then: {peak: 54, below: 30, above: 30}}
          - {if: {design_code: "1926"}, then: {peak: 48, below: 30, above: 30}}

  exposure:
    label: {en: Age and site, ja: 橋齢と環境}
    of: all
    part: members
    tables:
      - id: age
        label: {en: Age, ja: 橋齢}
        because:
          en: Cover, coatings and seals are used up with time.
          ja: かぶり、防食、止水の性能は、年数とともに低下します。
        source: Model-written
        certainty: 0.6
        rules:
          - {if: {age: new}, then: {peak: 94, below: 30, above: 30}}
          - {if: {age: middle_aged}, then: {peak: 78, below: 30, above: 30}}
          - {if: {age: old}, then: {peak: 58, below: 30, above: 30}}
      - id: site
        label: {en: Site, ja: 環境}
        because:
          en: Salt, frost and fumes attack both concrete and steel.
          ja: 塩分、凍結、排気は、コンクリートと鋼材の両方を劣化させます。
        source: Model-written
        certainty: 0.7
        rules:
          - {if: {environment: rural}, then: {peak: 90, below: 30, above: 30}}
          - {if: {environment: urban}, then: {peak: 82, below: 30, above: 30}}
          - {if: {environment: industrial}, then: {peak: 66, below: 30, above: 30}}
          - {if: {environment: cold}, then: {peak: 58, below: 30, above: 30}}
          - {if: {environment: salt}, then: {peak: 42, below: 30, above: 30}}
