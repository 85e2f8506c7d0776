# What a written remark says beyond the grades: how bad the damage is, and where it lies.
# remarks.yaml reads these facts. A member that was graded on site has none of them.

goals:
  reported_damage:
    label: {en: Damage as the remarks describe it, ja: 所見に記された損傷}
    of: all
    part: members
    if: {severity: {known: yes}}
    because:
      en: A remark gives no grade, so its own words of degree count as well.
      ja: 所見には損傷程度の記号がないため、程度を表す言葉も根拠とします。
    source: Model-written
    combine: worst
    tables:
      - id: wording
        label: {en: Words of degree, ja: 程度の表現}
        because:
          en: Inspectors keep their strongest words for damage that needs early action.
          ja: 点検者は、早期の措置が必要な損傷に最も強い表現を用います。
        rules:
          - {if: {severity: slight}, then: {peak: 79, below: 25, above: 25}}  # learned from Nagano (367 cases); was peak 84
          - {if: {severity: plain}, then: {peak: 68, below: 25, above: 25}}  # learned from Nagano (3389 cases); was peak 74
          - {if: {severity: marked, extent: local}, then: {peak: 41, below: 25, above: 25}}  # learned from Nagano (512 cases); was peak 52
          - {if: {severity: marked, extent: [partial, widespread]}, then: {peak: 33, below: 25, above: 25}}  # learned from Nagano (48 cases); was peak 44
          - {if: {severity: severe}, then: {peak: 17, below: 25, above: 25}}  # learned from Nagano (437 cases); was peak 28
      - id: unnamed_damage
        label: {en: Damage of a type not stated, ja: 種類の記載がない損傷}
        if: {unnamed_damage: {known: yes}}
        because:
          en: The rules cannot tell what it is, so they go by how bad it is said to be.
          ja: 損傷の種類が分からないため、記された程度で判断します。
        rules:
          - {if: {unnamed_damage: none}, then: {peak: 96, below: 25, above: 25}}
          - {if: {unnamed_damage: slight}, then: {peak: 75, below: 25, above: 25}}  # learned from Nagano (96 cases); was peak 80
          - {if: {unnamed_damage: plain}, then: {peak: 56, below: 25, above: 25}}  # learned from Nagano (354 cases); was peak 64
          - {if: {unnamed_damage: severe}, then: {peak: 37, below: 25, above: 25}}  # learned from Nagano (40 cases); was peak 44

rules:
  - id: reported_on_the_deck
    if: {member: [girder, slab], severity: {known: yes}, overall_damage: {weakest_below: 42}}  # learned from Nagano (2118 cases); was weakest_below 40
    then: {verdict: III}
    because:
      en: The remarks describe serious damage to a member that carries the traffic.
      ja: 活荷重を直接支える部材の重大な損傷が、所見に記されています。
    source: Model-written

  - id: reported_at_a_support
    if:
      member: [girder, cross_beam, slab, wall, abutment, pier, foundation, bearing]
      at_support: yes
      overall_damage: {weakest_below: 47}
    then: {verdict: III}
    because:
      en: Marked damage lies at a girder end or a support, where the whole load passes.
      ja: 荷重が集中する桁端部や支点部に、顕著な損傷があります。
    source: Model-written

  - id: reported_corrosion
    if:
      member: [girder, cross_beam, slab, wall, abutment, pier, foundation, bearing]
      severity: {at_least: plain}
      corrosion: {at_least: c}
      age: {at_least: 40}
      overall_damage: {weakest_below: 57}  # learned from Nagano (286 cases); was weakest_below 60
    then: {verdict: III}
    because:
      en: Steel that is over 40 years old is corroded, and the remarks do not call it slight.
      ja: 架設から40年以上が経過した鋼材に腐食があり、所見で軽微とはされていません。
    source: Model-written

  - id: reported_scour
    if:
      member: [wall, abutment, pier, foundation]
      severity: {at_least: plain}
      scour: {at_least: c}
      overall_damage: {weakest_below: 60}
    then: {verdict: III}
    because:
      en: A support is scoured, and the remarks do not call it slight.
      ja: 下部構造に洗掘があり、所見で軽微とはされていません。
    source: Model-written

  - id: reported_as_marked
    if:
      member: [girder, cross_beam, slab, wall, abutment, pier, foundation, bearing]
      severity: {at_least: marked}
      bridge_length: {at_least: 7}
      overall_damage: {weakest_below: 55}
    then: {verdict: III}
    because:
      en: The remarks call the damage large or severe, and the bridge is longer than a culvert.
      ja: 所見に大きい、または著しいと記された損傷があり、橋長も溝橋の規模を超えています。
    source: Model-written

  - id: reported_as_growing
    if:
      member: [girder, cross_beam, slab, wall, abutment, pier, foundation, bearing]
      severity: {at_least: plain}
      growing: yes
      bridge_length: {at_least: 7}
      overall_damage: {weakest_below: 55}
    then: {verdict: III}
    because:
      en: The remarks say that the damage has grown, and the bridge is longer than a culvert.
      ja: 所見に進行が記された損傷があり、橋長も溝橋の規模を超えています。
    source: Model-written

  - id: reported_on_an_old_bridge
    if:
      member: [girder, cross_beam, slab, wall, abutment, pier, foundation, bearing]
      severity: {at_least: plain}
      bridge_length: {at_least: 15}
      age: {at_least: 40}
      overall_damage: {weakest_below: 50}
    then: {verdict: III}
    because:
      en: The damage is not called slight, and the bridge is long and over 40 years old.
      ja: 軽微とはされていない損傷があり、橋長15m以上で、架設から40年以上が経過しています。
    source: Model-written

  - id: reported_on_a_fitting
    if:
      member: [joint, railing, surfacing]
      severity: {known: yes}
      overall_damage: {weakest_below: 32}  # learned from Nagano (1259 cases); was weakest_below 25
    then: {verdict: III}
    because:
      en: The remarks describe severe damage to a joint, railing, drain, road surface or revetment.
      ja: 伸縮装置、高欄、排水装置、路面または護岸の著しい損傷が、所見に記されています。
    source: Model-written

  - id: reported_damage_found
    if: {severity: {known: yes}, overall_damage: {weakest_below: 79}}  # learned from Nagano (3239 cases); was weakest_below 75
    then: {verdict: II}
    because:
      en: The remarks describe damage that will grow if it is left.
      ja: 放置すると進行する損傷が、所見に記されています。
    source: Model-written
