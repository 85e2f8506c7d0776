# Findings that cannot all be true. Each withholds a full verdict until it is put right.
# The rules that fill in "none" for the details name their own contradictions.

rules:
  - id: girder_cracks_of_no_kind
    if:
      <crack>_extent: none
      other_cracks: none
      any:
        - {girder_cracks: yes}
        - {girder_crack_grade: {at_least: b}}
    then:
      contradiction:
        en: Girder cracks are reported or graded, but there are said to be none of any kind. The worse reading counts.
        ja: 主桁のひびわれが報告または評価されていますが、どの種類のひびわれもなしとされています。悪い方を採用します。
    source: Model-written

  - id: slab_cracks_in_no_zone
    if:
      <zone>_pattern: none
      any:
        - {slab_cracks: yes}
        - {slab_crack_grade: {at_least: b}}
    then:
      contradiction:
        en: Slab cracks are reported or graded, but there are said to be none in any zone. The worse reading counts.
        ja: 床版のひびわれが報告または評価されていますが、どの部位にもひびわれなしとされています。悪い方を採用します。
    source: Model-written

  - id: slab_extent_without_cracks
    if:
      any:
        - {<zone>_pattern: none, <zone>_extent: {at_least: partial}}
    then:
      contradiction:
        en: A zone of the slab is said to have no cracks, but how far they extend is given. Say what pattern they make.
        ja: 床版のひびわれなしとされた部位に、ひびわれの範囲が入力されています。ひびわれの状況を入力してください。
    source: Model-written

  - id: girder_cracks_beyond_their_grade
    if:
      any:
        - {girder_crack_grade: b, <crack>_width: {at_least: 0.2}}
        - {girder_crack_grade: [b, c], <crack>_width: {at_least: 0.3}}
    then:
      contradiction:
        en: A girder crack is wider than its grade allows. The worse reading counts.
        ja: 主桁のひびわれ幅が、入力された損傷程度の範囲を超えています。悪い方を採用します。
    source: Model-written

  - id: slab_cracks_beyond_their_grade
    if:
      any:
        - {slab_crack_grade: [b, c], <zone>_width: {at_least: 0.2}}
        - {slab_crack_grade: [b, c], <zone>_lime: {at_least: slight}}
    then:
      contradiction:
        en: A slab crack is wider or wetter than its grade allows. The worse reading counts.
        ja: 床版ひびわれの幅または漏水が、入力された損傷程度の範囲を超えています。悪い方を採用します。
    source: Model-written

  - id: girder_defects_of_no_kind
    if:
      girder_defects: yes
      girder_spalling_grade: a
      girder_leakage_grade: a
      girder_delamination_grade: a
      any:
        - {girder_honeycomb: none}
        - {girder_honeycomb: {known: no}}
    then:
      contradiction:
        en: The girder is said to have surface defects, but each is graded a and no honeycomb is recorded. Say which it has.
        ja: 主桁の表面に変状ありと入力されていますが、損傷程度はすべてaで、豆板の記録もありません。変状の種類を入力してください。
    source: Model-written

  - id: slab_defects_of_no_kind
    if:
      slab_defects: yes
      slab_spalling_grade: a
      slab_leakage_grade: a
      slab_delamination_grade: a
      slab_fallout_grade: a
      any:
        - {slab_honeycomb: none}
        - {slab_honeycomb: {known: no}}
    then:
      contradiction:
        en: The slab is said to have surface defects, but each is graded a and no honeycomb is recorded. Say which it has.
        ja: 床版の表面に変状ありと入力されていますが、損傷程度はすべてaで、豆板の記録もありません。変状の種類を入力してください。
    source: Model-written

  - id: anchorages_without_prestress
    if:
      prestressed: no
      anchorage_condition: {at_least: damaged}
    then:
      contradiction:
        en: The girders are said not to be prestressed, but an anchorage is damaged. The worse reading counts.
        ja: PC桁ではないと入力されていますが、PC定着部の損傷の記録があります。悪い方を採用します。
    source: Model-written

  - id: repairs_of_an_unrepaired_span
    if:
      repaired: no
      repair_condition: {at_least: damaged}
    then:
      contradiction:
        en: The span is said not to have been repaired, but a repair is damaged. The worse reading counts.
        ja: 補修・補強なしと入力されていますが、補修・補強材の損傷の記録があります。悪い方を採用します。
    source: Model-written
