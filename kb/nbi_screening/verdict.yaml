# What raises the class. The severest class that any rule raises is the verdict, and the first
# such rule here is the main reason in a batch.

rules:
  - id: closed
    if: {traffic_limit: closed}
    then: {verdict: urgent}
    because:
      en: The bridge is closed.
      ja: 通行止めになっています。
    source: Model-written, from codes recalled from FHWA's Coding Guide (1995) and unconfirmed

  - id: superstructure_serious
    if: {superstructure_rating: {at_most: 3}}
    then: {verdict: urgent}
    because:
      en: The superstructure is rated 3 (serious) or worse.
      ja: 上部構造の評点が3（重大）以下です。
    source: The NBI condition scale, from secondary sources

  - id: substructure_serious
    if: {substructure_rating: {at_most: 3}}
    then: {verdict: urgent}
    because:
      en: The substructure is rated 3 (serious) or worse.
      ja: 下部構造の評点が3（重大）以下です。
    source: The NBI condition scale, from secondary sources

  - id: deck_serious
    if: {deck_rating: {at_most: 3}}
    then: {verdict: urgent}
    because:
      en: The deck is rated 3 (serious) or worse.
      ja: 床版の評点が3（重大）以下です。
    source: The NBI condition scale, from secondary sources

  - id: culvert_serious
    if: {culvert_rating: {at_most: 3}}
    then: {verdict: urgent}
    because:
      en: The culvert is rated 3 (serious) or worse.
      ja: カルバートの評点が3（重大）以下です。
    source: The NBI condition scale, from secondary sources

  - id: lowest_serious
    if: {lowest_rating: {at_most: 3}}
    then: {verdict: urgent}
    because:
      en: Its lowest component is rated 3 (serious) or worse.
      ja: 最も低い評点が3（重大）以下です。
    source: The NBI condition scale, from secondary sources

  - id: scoured
    if: {scour: {at_least: unstable}}
    then: {verdict: urgent}
    because:
      en: Scour has made the foundations unstable.
      ja: 洗掘により基礎が不安定になっています。
    source: Model-written, from codes recalled from FHWA's Coding Guide (1995) and unconfirmed

  - id: channel_failed
    if: {channel_rating: {at_most: 3}}
    then: {verdict: urgent}
    because:
      en: The banks have failed or the channel has moved, so that it threatens the bridge.
      ja: 護岸の破壊や河道の変状が橋の安全性を脅かしています。
    source: Model-written, from codes recalled from FHWA's Coding Guide (1995) and unconfirmed

  - id: no_capacity
    if: {operating_rating: {below: 2.7}}
    then: {verdict: urgent}
    because:
      en: It is rated for less than 2.7 t (3 US tons), too little to stay open.
      ja: 最大許容荷重が2.7t未満で、供用を続けられる水準にありません。
    source: Model-written, from codes recalled from FHWA's Coding Guide (1995) and unconfirmed

  - id: superstructure_poor
    if: {superstructure_rating: {below: 5}}
    then: {verdict: repair}
    because:
      en: The superstructure is rated poor.
      ja: 上部構造の評点が4（不良）以下です。
    source: The NBI condition scale, from secondary sources

  - id: substructure_poor
    if: {substructure_rating: {below: 5}}
    then: {verdict: repair}
    because:
      en: The substructure is rated poor.
      ja: 下部構造の評点が4（不良）以下です。
    source: The NBI condition scale, from secondary sources

  - id: deck_poor
    if: {deck_rating: {below: 5}}
    then: {verdict: repair}
    because:
      en: The deck is rated poor.
      ja: 床版の評点が4（不良）以下です。
    source: The NBI condition scale, from secondary sources

  - id: culvert_poor
    if: {culvert_rating: {below: 5}}
    then: {verdict: repair}
    because:
      en: The culvert is rated poor.
      ja: カルバートの評点が4（不良）以下です。
    source: The NBI condition scale, from secondary sources

  - id: condition_poor
    if: {any: [{bridge_condition: poor}, {lowest_rating: {below: 5}}]}
    then: {verdict: repair}
    because:
      en: The bridge is classed as poor, so a component is rated 4 or less.
      ja: 状態区分が「不良」で、評点4以下の部位があります。
    source: The NBI condition scale, from secondary sources

  - id: shored
    if: {traffic_limit: {at_least: shored}}
    then: {verdict: repair}
    because:
      en: It cannot carry traffic without temporary works.
      ja: 仮設物なしでは供用できない状態です。
    source: Model-written, from codes recalled from FHWA's Coding Guide (1995) and unconfirmed

  - id: posting_not_in_force
    if: {traffic_limit: lacking}
    then:
      verdict: repair
      advise:
        en: Put the load limit in force.
        ja: 荷重制限を実施してください。
    because:
      en: A load limit is recommended but not in force.
      ja: 荷重制限が必要とされていますが、実施されていません。
    source: Model-written, from codes recalled from FHWA's Coding Guide (1995) and unconfirmed

  - id: posted
    if: {traffic_status: posted}
    then: {verdict: repair}
    because:
      en: It is posted for load.
      ja: 荷重制限が実施されています。
    source: Model-written, from codes recalled from FHWA's Coding Guide (1995) and unconfirmed

  - id: below_legal_loads
    if: {posting_required: yes}
    then: {verdict: repair}
    because:
      en: Its capacity is below the legal loads.
      ja: 耐荷力が法定荷重を下回っています。
    source: Model-written, from codes recalled from FHWA's Coding Guide (1995) and unconfirmed

  - id: capacity_low
    if: {load_rating: {weakest_below: 45}}
    then: {verdict: repair}
    because:
      en: Its load rating is well short of the standard truck.
      ja: 許容荷重が標準トラックを大きく下回っています。
    source: Model-written

  - id: scour_critical
    if: {scour: critical}
    then:
      verdict: repair
      advise:
        en: Check that a scour plan of action is in force.
        ja: 洗掘に対する行動計画が運用されているか確認してください。
    because:
      en: Its foundations are assessed as scour critical.
      ja: 基礎に洗掘の危険があると評価されています。
    source: Model-written, from codes recalled from FHWA's Coding Guide (1995) and unconfirmed

  - id: channel_poor
    if: {channel_rating: {below: 5}}
    then: {verdict: repair}
    because:
      en: The banks or their protection are badly undermined.
      ja: 河岸または護岸が著しく損傷しています。
    source: Model-written, from codes recalled from FHWA's Coding Guide (1995) and unconfirmed

  - id: superstructure_fair
    if: {superstructure_rating: {below: 7}}
    then: {verdict: maintain}
    because:
      en: The superstructure is rated below good (7).
      ja: 上部構造の評点が7（良好）を下回っています。
    source: The NBI condition scale, from secondary sources

  - id: substructure_fair
    if: {substructure_rating: {below: 7}}
    then: {verdict: maintain}
    because:
      en: The substructure is rated below good (7).
      ja: 下部構造の評点が7（良好）を下回っています。
    source: The NBI condition scale, from secondary sources

  - id: deck_fair
    if: {deck_rating: {below: 7}}
    then: {verdict: maintain}
    because:
      en: The deck is rated below good (7).
      ja: 床版の評点が7（良好）を下回っています。
    source: The NBI condition scale, from secondary sources

  - id: culvert_fair
    if: {culvert_rating: {below: 7}}
    then: {verdict: maintain}
    because:
      en: The culvert is rated below good (7).
      ja: カルバートの評点が7（良好）を下回っています。
    source: The NBI condition scale, from secondary sources

  - id: condition_fair
    if: {any: [{bridge_condition: fair}, {lowest_rating: {below: 7}}]}
    then: {verdict: maintain}
    because:
      en: The bridge is classed as fair, so a component is rated below good (7).
      ja: 状態区分が「普通」で、評点が7（良好）を下回る部位があります。
    source: The NBI condition scale, from secondary sources

  - id: capacity_short
    if: {load_rating: {weakest_below: 60}}
    then:
      verdict: maintain
      advise:
        en: Check whether legal loads call for posting.
        ja: 法定荷重に対して荷重制限が必要か確認してください。
    because:
      en: Its load rating falls short of the standard truck.
      ja: 許容荷重が標準トラックを下回っています。
    source: Model-written

  - id: restricted
    if: {traffic_status: restricted}
    then: {verdict: maintain}
    because:
      en: Speed or the number of vehicles is restricted.
      ja: 速度や台数の制限があります。
    source: Model-written, from codes recalled from FHWA's Coding Guide (1995) and unconfirmed

  - id: scour_open
    if: {scour: [action_needed, unevaluated]}
    then: {verdict: maintain}
    because:
      en: Its foundations need protection from scour, or have not been evaluated for it.
      ja: 基礎の洗掘対策が必要、または洗掘の評価が行われていません。
    source: Model-written, from codes recalled from FHWA's Coding Guide (1995) and unconfirmed

  - id: light_design_heavy_traffic
    if: {design_load: h15_or_less, daily_trucks: {at_least: 500}}
    then: {verdict: maintain}
    because:
      en: It was designed for light trucks, but carries 500 or more trucks a day.
      ja: 設計荷重が小さいにもかかわらず、大型車が1日500台以上通行しています。
    source: Model-written
