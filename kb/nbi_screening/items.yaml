# The NBI items that are read. `spansage batch` fills them from FHWA and InfoBridge files.

facts:
  material:
    label: {en: Main span material, ja: 主径間の材料}
    ask: {en: "What is the main span made of?", ja: 主径間の材料は何ですか？}
    help: {en: "NBI item 43A.", ja: NBIの項目43Aです。}
    part: bridge
    ordered: false
    choices:
      reinforced_concrete: {en: "Reinforced concrete", ja: 鉄筋コンクリート}
      prestressed_concrete: {en: "Prestressed concrete", ja: プレストレストコンクリート}
      steel: {en: "Steel", ja: 鋼}
      timber: {en: "Timber", ja: 木}
      masonry: {en: "Masonry", ja: 石・れんが}
      other: {en: "Other", ja: その他}

  has_deck:
    label: {en: Has a deck, ja: 床版の有無}
    ask: {en: "Does it have a deck of its own?", ja: 独立した床版がありますか？}
    help: {en: "No where NBI item 58 is N, as for a culvert or a filled arch.", ja: カルバートや充腹アーチなど、NBIの項目58がNの場合は「いいえ」です。}
    part: bridge
    type: yes_no
    optional: true

  rated_without_deck:
    label: {en: Needs no deck rating, ja: 床版の評点が不要}
    part: bridge
    type: yes_no

  deck_rating:
    label: {en: Deck rating, ja: 床版の評点}
    ask: {en: "What is the deck's condition rating?", ja: 床版の状態評点はいくつですか？}
    help: {en: "NBI item 58: 9 is excellent, 4 poor, 0 failed. Leave it empty for N.", ja: NBIの項目58です。9が最良、4が不良、0が破壊です。Nの場合は空欄にします。}
    part: bridge
    range: [0, 9]
    worse: lower
    terms: &rating_terms
      failed: {label: {en: failed, ja: 破壊}, points: [[0, 1], [4, 0]]}
      poor: {label: {en: poor, ja: 不良}, points: [[0, 0], [4, 1], [7, 0]]}
      good: {label: {en: good, ja: 良好}, points: [[4, 0], [7, 1], [9, 0]]}
      excellent: {label: {en: excellent, ja: 極めて良好}, points: [[7, 0], [9, 1]]}

  superstructure_rating:
    label: {en: Superstructure rating, ja: 上部構造の評点}
    ask: {en: "What is the superstructure's condition rating?", ja: 上部構造の状態評点はいくつですか？}
    help: {en: "NBI item 59: 9 is excellent, 4 poor, 0 failed. Leave it empty for N.", ja: NBIの項目59です。9が最良、4が不良、0が破壊です。Nの場合は空欄にします。}
    part: bridge
    range: [0, 9]
    worse: lower
    terms: *rating_terms

  substructure_rating:
    label: {en: Substructure rating, ja: 下部構造の評点}
    ask: {en: "What is the substructure's condition rating?", ja: 下部構造の状態評点はいくつですか？}
    help: {en: "NBI item 60: 9 is excellent, 4 poor, 0 failed. Leave it empty for N.", ja: NBIの項目60です。9が最良、4が不良、0が破壊です。Nの場合は空欄にします。}
    part: bridge
    range: [0, 9]
    worse: lower
    terms: *rating_terms

  culvert_rating:
    label: {en: Culvert rating, ja: カルバートの評点}
    ask: {en: "What is the culvert's condition rating?", ja: カルバートの状態評点はいくつですか？}
    help: {en: "NBI item 62: 9 is excellent, 4 poor, 0 failed. Leave it empty for N.", ja: NBIの項目62です。9が最良、4が不良、0が破壊です。Nの場合は空欄にします。}
    part: bridge
    range: [0, 9]
    worse: lower
    terms: *rating_terms

  lowest_rating:
    label: {en: Lowest rating, ja: 最も低い評点}
    ask: {en: "What is its lowest condition rating?", ja: 最も低い状態評点はいくつですか？}
    help: {en: "The lowest of NBI items 58, 59, 60 and 62 (CAT23).", ja: NBIの項目58・59・60・62の最小値（CAT23）です。}
    part: bridge
    range: [0, 9]
    worse: lower
    terms: *rating_terms
    optional: true

  bridge_condition:
    label: {en: Bridge condition, ja: 橋梁の状態区分}
    ask: {en: "Is it classed as good, fair or poor?", ja: 状態区分は良好・普通・不良のどれですか？}
    help: {en: "FHWA's class of the lowest rating (CAT10).", ja: 最も低い評点によるFHWAの区分（CAT10）です。}
    part: bridge
    choices:
      good: {en: "Good (7 to 9)", ja: 良好}
      fair: {en: "Fair (5, 6)", ja: 普通}
      poor: {en: "Poor (4 or less)", ja: 不良}
    optional: true

  channel_rating:
    label: {en: Channel rating, ja: 河道の評点}
    ask: {en: "What is the channel's condition rating?", ja: 河道・護岸の状態評点はいくつですか？}
    help: {en: "NBI item 61. Leave it empty where there is no waterway.", ja: NBIの項目61です。河川をまたがない場合は空欄にします。}
    part: bridge
    range: [0, 9]
    worse: lower

  scour:
    label: {en: Scour, ja: 洗掘}
    ask: {en: "How vulnerable is it to scour?", ja: 洗掘に対する安全性はどうですか？}
    help: {en: "NBI item 113.", ja: NBIの項目113です。}
    part: bridge
    choices:
      stable: {en: "Stable, or not over water (N, 9, 8, 7, 5)", ja: 安定、または河川上にない}
      action_needed: {en: "Stable, but needs protection (4)", ja: 安定だが防護が必要}
      unevaluated: {en: "Not evaluated, or foundation unknown (6, T, U)", ja: 未評価、または基礎形式が不明}
      critical: {en: "Scour critical by assessment (3)", ja: 評価上、洗掘の危険あり}
      unstable: {en: "Extensive scour found (2)", ja: 著しい洗掘を確認}
      failing: {en: "Failing or failed (1, 0)", ja: 破壊の直前、または破壊}

  operating_rating:
    label: {en: Operating rating, ja: 最大許容荷重}
    ask: {en: "What is its operating rating?", ja: 最大許容荷重（オペレーティング・レーティング）はいくらですか？}
    help: {en: "NBI item 64: the heaviest load allowed at all. The standard truck is 32.4 t.", ja: NBIの項目64で、通行を許容できる最大の荷重です。標準トラックは32.4tです。}
    part: bridge
    unit: t
    range: [0, 500]
    worse: lower
    terms:
      negligible: {label: {en: negligible, ja: ほぼなし}, points: [[2.7, 1], [32.4, 0]]}
      marginal: {label: {en: one standard truck, ja: 標準トラック相当}, points: [[2.7, 0], [32.4, 1], [54, 0]]}
      ample: {label: {en: ample, ja: 十分}, points: [[32.4, 0], [54, 1]]}
    source: The 32.4 t MS18 (HS20) truck is recalled from FHWA's Coding Guide (1995) and unconfirmed

  inventory_rating:
    label: {en: Inventory rating, ja: 常時許容荷重}
    ask: {en: "What is its inventory rating?", ja: 常時許容荷重（インベントリー・レーティング）はいくらですか？}
    help: {en: "NBI item 66: the load that it can carry indefinitely.", ja: NBIの項目66で、期間を限らず通行できる荷重です。}
    part: bridge
    unit: t
    range: [0, 500]
    worse: lower
    terms:
      negligible: {label: {en: negligible, ja: ほぼなし}, points: [[0, 1], [19.4, 0]]}
      marginal: {label: {en: marginal, ja: 余裕なし}, points: [[0, 0], [19.4, 1], [32.4, 0]]}
      ample: {label: {en: ample, ja: 十分}, points: [[19.4, 0], [32.4, 1]]}
    source: Model-written. An inventory rating is taken as 0.6 of the operating rating.

  traffic_status:
    label: {en: Traffic status, ja: 供用状況}
    ask: {en: "Is it open, posted or closed?", ja: 供用状況はどうですか？}
    help: {en: "NBI item 41.", ja: NBIの項目41です。}
    part: bridge
    choices:
      open: {en: "Open (A, G)", ja: 制限なし}
      restricted: {en: "Restricted, but not by weight (R)", ja: 重量以外の制限あり}
      posted: {en: "Posted for load (P)", ja: 荷重制限あり}
      posting_recommended: {en: "Posting recommended but not in force (B)", ja: 荷重制限が必要だが未実施}
      shored: {en: "Open on shoring or a temporary structure (D, E)", ja: 仮支保工または仮橋で供用中}
      closed: {en: "Closed (K)", ja: 通行止め}

  posting_required:
    label: {en: Posting required, ja: 荷重制限の要否}
    ask: {en: "Is its capacity below the legal loads?", ja: 耐荷力は法定荷重を下回っていますか？}
    help: {en: "Yes where NBI item 70 is under 5.", ja: NBIの項目70が5未満の場合は「はい」です。}
    part: bridge
    type: yes_no
    optional: true

  traffic_limit:
    label: {en: Limit on traffic, ja: 通行の制約}
    part: bridge
    choices:
      posted: {en: "Load limit in force", ja: 荷重制限あり}
      lacking: {en: "Needs a load limit and has none", ja: 必要な荷重制限が未実施}
      shored: {en: "Depends on temporary works", ja: 仮設物により供用}
      closed: {en: "Closed", ja: 通行止め}

  design_load:
    label: {en: Design load, ja: 設計荷重}
    ask: {en: "What load was it designed for?", ja: 設計荷重はどれですか？}
    help: {en: "NBI item 31.", ja: NBIの項目31です。}
    part: bridge
    choices:
      hs20_or_more: {en: "HS20, HL-93 or heavier", ja: HS20・HL-93以上}
      h20_or_hs15: {en: "H20 or HS15", ja: H20・HS15}
      h15_or_less: {en: "H15 or lighter", ja: H15以下}

  year_built:
    label: {en: Year built, ja: 架設年}
    ask: {en: "In what year was it built?", ja: 架設年はいつですか？}
    help: {en: NBI item 27., ja: NBIの項目27です。}
    part: bridge
    type: year
    range: [1600, 2100]
    worse: lower

  inspection_year:
    label: {en: Year of inspection, ja: 点検年}
    ask: {en: "In what year was it last inspected?", ja: 最新の点検年はいつですか？}
    help: {en: "NBI item 90.", ja: NBIの項目90です。}
    part: bridge
    type: year
    range: [1900, 2100]
    worse: higher

  age:
    label: {en: Age, ja: 橋齢}
    part: bridge
    unit: year
    range: [0, 500]
    worse: higher
    formula: max(inspection_year - year_built, 0)
    terms:
      new: {label: {en: new, ja: 新しい}, points: [[0, 1], [25, 0]]}
      mature: {label: {en: mature, ja: 中程度}, points: [[0, 0], [25, 1], [70, 0]]}
      old: {label: {en: old, ja: 古い}, points: [[25, 0], [70, 1]]}

  daily_traffic:
    label: {en: Daily traffic, ja: 日交通量}
    ask: {en: "How many vehicles cross it in a day?", ja: 1日の交通量は何台ですか？}
    help: {en: "The yearly average, NBI item 29.", ja: 年平均の値（NBIの項目29）です。}
    part: bridge
    range: [0, 1000000]
    worse: higher

  truck_share:
    label: {en: Share of trucks, ja: 大型車混入率}
    ask: {en: "What share of the traffic is trucks?", ja: 大型車混入率はいくらですか？}
    help: {en: NBI item 109., ja: NBIの項目109です。}
    part: bridge
    unit: "%"
    range: [0, 100]
    worse: higher

  daily_trucks:
    label: {en: Trucks a day, ja: 大型車日交通量}
    part: bridge
    range: [0, 1000000]
    worse: higher
    formula: daily_traffic * truck_share / 100
    terms:
      light: {label: {en: light, ja: 少ない}, points: [[100, 1], [3000, 0]]}
      heavy: {label: {en: heavy, ja: 多い}, points: [[100, 0], [3000, 1]]}

  deck_protection:
    label: {en: Deck bars protected, ja: 床版の防食対策}
    ask: {en: "Are the deck's bars protected against corrosion?", ja: 床版の鉄筋に防食対策がありますか？}
    help: {en: "NBI item 108C: coated bars, cathodic protection or sealed concrete.", ja: NBIの項目108Cです。塗装鉄筋、電気防食、含浸処理などが該当します。}
    part: bridge
    type: yes_no
    worse: "no"

rules:
  - id: not_concrete
    if: {material: [steel, timber, masonry, other]}
    then:
      advise:
        en: The main span is not concrete. Fatigue, fracture and decay count here only as far as its ratings show them.
        ja: 主径間がコンクリートではありません。疲労、破断、腐朽は、評点に表れている範囲でのみ考慮しています。
    because:
      en: The ratings apply to every material, but each material also fails in ways of its own.
      ja: 評点はどの材料にも共通ですが、材料ごとに固有の劣化・破壊形態があります。
    source: Model-written

  - id: no_deck
    if: {has_deck: no}
    then: {set: {rated_without_deck: yes}}
    because:
      en: A deck rating of N is an answer, but a blank one is not.
      ja: 床版の評点Nは「該当なし」であり、未記入とは区別します。
    source: FHWA's Coding Guide (1995), from secondary sources

  - id: unposted
    if:
      any:
        - {traffic_status: posting_recommended}
        - {posting_required: yes, traffic_status: [open, restricted]}
    then: {set: {traffic_limit: lacking}}
    waive: {non_monotonic: Posting a weak bridge does make it safer. Its class stays the same.}
    because:
      en: A bridge that cannot carry legal loads, and has no load limit, is as one of status B.
      ja: 法定荷重に耐えられないのに荷重制限のない橋は、供用状況Bと同じに扱います。
    source: Model-written, from codes recalled from FHWA's Coding Guide (1995) and unconfirmed

  # An open bridge gets no limit, since being open says nothing of capacity.
  - id: limit_posted
    if: {traffic_status: posted}
    then: {set: {traffic_limit: posted}}
    source: Model-written

  - id: limit_shored
    if: {traffic_status: shored}
    then: {set: {traffic_limit: shored}}
    source: Model-written

  - id: limit_closed
    if: {traffic_status: closed}
    then: {set: {traffic_limit: closed}}
    source: Model-written
