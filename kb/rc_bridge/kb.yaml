# Reinforced-concrete girder bridges, one span at a time.
#
# How to read these files
#   facts   what is asked. Choices run from best to worst.
#   goals   what is judged, on a scale of soundness from 0 (danger) to 100 (safe).
#           A table's rule reads: if these findings, then soundness is about `peak`, and is
#           surely within `below` points under it and `above` points over it.
#           `certainty` is how far a table is trusted, from 0 to 1.
#   rules   crisp steps that open questions, fill in facts, give advice, raise the class
#           or name a contradiction.
#   <crack> stands for each of the four kinds of girder crack in girder_cracks.yaml, and
#   <zone>  for each of the three zones of the slab in slab_cracks.yaml.
#
# The goals follow Morikawa (1994), Part II, chapter 2, which does not print its rules.
format: 2
id: rc_bridge
title: {en: Reinforced-concrete girder bridge, ja: 鉄筋コンクリート桁橋}
notice:
  en: These rules are model-written and await an engineer's approval.
  ja: このルールはAIモデルが作成したもので、技術者の承認を受けていません。

parts:
  bridge: {en: Bridge and site, ja: 橋梁全体}
  girder: {en: Main girders, ja: 主桁}
  slab: {en: Deck slab, ja: 床版}

goals:
  serviceability:
    label: {en: Serviceability, ja: 耐用性}
    because:
      en: The span is as serviceable as the worse of its girders and its slab.
      ja: 主桁と床版のうち悪い方を径間の耐用性とします。
    combine: worst
    from:
      girder_serviceability: {influence: medium, reliability: high}
      slab_serviceability: {influence: medium, reliability: high}

verdict:
  source: {en: "Statutory soundness classes (MLIT, 2014), from secondary sources", ja: 法定の健全性の判定区分（国土交通省、2014）（二次資料による）}
  classes:
    I:
      label: {en: Sound, ja: 健全}
      meaning:
        en: The function of the girders and slab is unimpaired.
        ja: 主桁と床版の機能に支障が生じていない状態です。
    II:
      label: {en: Preventive maintenance, ja: 予防保全段階}
      meaning:
        en: Function is unimpaired, but preventive work is advisable.
        ja: 機能に支障はありませんが、予防保全の措置が望ましい状態です。
    III:
      label: {en: Early action, ja: 早期措置段階}
      meaning:
        en: Function may become impaired. Act early.
        ja: 機能に支障が生じる可能性があり、早期の措置が必要な状態です。
    IV:
      label: {en: Emergency action, ja: 緊急措置段階}
      meaning:
        en: Function is impaired, or very likely to be. Act at once.
        ja: 機能に支障がある、またはその可能性が著しく高く、緊急の措置が必要な状態です。
  # Class I is given only when each of these is known, by any one of its lists.
  needs:
    - label: {en: Girder cracks, ja: 主桁のひびわれ}
      any_of:
        - [<crack>_extent, <crack>_width, <crack>_lime, <crack>_spalling, <crack>_rust, other_cracks]
        - [girder_crack_grade]
    - label: {en: Girder spalling and leakage, ja: 主桁の剥離・漏水・うき}
      any_of:
        - [girder_spalling_grade, girder_leakage_grade, girder_delamination_grade]
    - label: {en: Deformation and supports, ja: 変形と支点の状態}
      any_of:
        - [girder_sag, settlement, bearing_condition]
    - label: {en: Slab cracks, ja: 床版のひびわれ}
      any_of:
        - [<zone>_pattern, <zone>_width, <zone>_lime, <zone>_spalling]
        - [slab_crack_grade]
    - label: {en: "Slab spalling, leakage and fall-out", ja: 床版の剥離・漏水・うき・抜け落ち}
      any_of:
        - [slab_spalling_grade, slab_leakage_grade, slab_delamination_grade, slab_fallout_grade]
    - label: {en: Anchorages of a prestressed span, ja: PC桁の定着部}
      when: asked
      any_of:
        - [anchorage_condition]
    - label: {en: Repairs of a repaired span, ja: 補修・補強材}
      when: open
      any_of:
        - [repair_condition]
  out_of_scope_from: III  # a severe finding shows on a span of any material

# How a goal counts towards the goal above it. Each curve is [soundness of the lower goal, value].
curves:
  source: {en: "Model-written. The figures of Morikawa (1994) that drew these curves (2.11, 2.13) are lost.", ja: AIモデルが作成。この曲線を示した森川（1994）の図2.11、2.13は失われています}
  influence:  # the soundness that it implies above
    low: [[0, 0], [40, 50], [100, 100]]
    medium: [[0, 0], [100, 100]]
    high: [[0, 0], [50, 45], [100, 100]]
  reliability:  # how far it is trusted
    high: [[0, 1], [100, 1]]
    high_when_unsound: [[0, 1], [100, 0.7]]
    high_at_both_ends: [[0, 1], [50, 0.7], [100, 1]]
    high_when_sound: [[0, 0.7], [100, 1]]
    low: [[0, 0.12], [100, 0.12]]

actions:
  source: {en: "Patterns from Morikawa (1994), Part II, fig. 2.18; the three levels are model-written", ja: 対策パターン：森川（1994） 第2編 図2.18。3つの水準はAIモデルが作成}
  of:
    girder: [girder_load_carrying, girder_durability]
    slab: [slab_load_carrying, slab_durability]
  levels:
    good: {peak: 100, below: 60, above: 0}
    moderate: {peak: 50, below: 30, above: 30}
    bad: {peak: 0, below: 0, above: 60}
  patterns:  # a pattern is withheld when the verdict is beyond its severest_class
    no_action:
      label: {en: No action, ja: 問題なし}
      match: [good, good]
      severest_class: I
    follow_up:
      label: {en: Follow up, ja: 追跡調査が必要}
      match: [moderate, moderate]
      severest_class: II
    repair:
      label: {en: Repair, ja: 補修が必要}
      match: [good, bad]
    strengthen:
      label: {en: Strengthen, ja: 補強が必要}
      match: [bad, good]
    study_or_replace:
      label: {en: Detailed study or replacement, ja: 詳細調査（架替えを含む）が必要}
      match: [bad, bad]

remaining_life:  # years = factor × soundness ^ exponent
  source: {en: "Morikawa (1994), Part II, eq. 2.17-2.19. The scatter is not printed, and is our choice.", ja: 森川（1994） 第2編 式2.17-2.19。ばらつきは記載がなく、独自に設定}
  of: {girder: girder_serviceability, slab: slab_serviceability}
  factor: 0.303
  exponent: 0.98
  scatter: 0.125
  horizon: 60
  bands: [10, 20, 30, 40]
  severest_class: III
  caveat:
    en: >-
      Remaining life is a rough guide. Its curve comes from engineers' opinions of bridges
      37 to 60 years old, and cannot exceed 28 years at its centre, even for a new bridge.
    ja: 余寿命は目安です。橋齢37〜60年の橋に対する技術者の評価に基づく式で、新しい橋でも中心値は28年を超えません。
