# Road bridges of every common type, judged member by member.
#
# How to read these files
#   facts     what is asked. Choices run from best to worst. A fact with `of` belongs to each
#             member of those types; any other belongs to the bridge.
#   goals     what is judged, on a scale of soundness from 0 (danger) to 100 (safe).
#             A table's rule reads: if these findings, then soundness is about `peak`, and is
#             surely within `below` points under it and `above` points over it.
#   rules     crisp steps that open questions, fill in facts, give advice, raise the class
#             or name a contradiction.
#   for_each  a list. What holds <its name> is written once for each entry of the list.
#
# bridge.yaml and members.yaml describe the bridge, damage_types.yaml and cracks.yaml its damage.
# scores.yaml and goals.yaml score a member, verdict.yaml classes it, and details.yaml leads on
# into rc_bridge. reported.yaml judges the wording of remarks.
# site.yaml, causes.yaml and ratings.yaml weigh the causes and draft the A to C.
format: 2
id: road_bridge
title: {en: Road bridge, ja: 道路橋}
notice:
  en: These rules are model-written and await an engineer's approval. Some numbers were fitted to inspections in inland Nagano.
  ja: このルールはAIモデルが作成したもので、技術者の承認を受けていません。一部の数値は、内陸の長野県の点検結果に合わせて調整しています。

parts:
  members: {en: Members, ja: 部材}

# Of two keywords that a name holds, the later type is taken: 橋台基礎 is a foundation.
# MLIT's codes Mg, Cr, Ds, Pw, Pb, Ap, Ac, Aw, Ff, Bh, Bm, Ej, Ra, Fg and Dr are [secondary];
# the others are [unconfirmed].
members:
  types:
    girder:
      label: {en: Main girder, ja: 主桁}
      code: Mg
      keywords: [Mg, Gb, Ar, girder, girders, arch rib, 主桁, 主げた, 主構, 箱桁, ゲルバー, アーチリブ, 補剛桁]
    cross_beam:
      label: {en: Cross beam, ja: 横桁}
      code: Cr
      keywords: [Cr, Cf, Lu, Ll, cross beam, crossbeam, cross girder, floor beam, diaphragm, stringer, bracing,
                 横桁, 横げた, 縦桁, 床桁, 対傾構, 横構]
    slab:
      label: {en: Slab, ja: 床版}
      code: Ds
      keywords: [Ds, Ct, slab, deck, 床版, 床板, 主版, 頂版, 間詰]
    wall:
      label: {en: Wall, ja: 側壁}
      code: Sw
      keywords: [Sw, Iw, wall, 側壁, 隔壁, 中壁]
    abutment:
      label: {en: Abutment, ja: 橋台}
      code: A
      pieces: [Ap, Ac, Aw, Ww]
      keywords: [Ap, Ac, Aw, Ww, abutment, wing wall, wingwall, back wall, backwall, parapet wall,
                 橋台, 胸壁, 竪壁, 縦壁, たて壁, 翼壁]
    pier:
      label: {en: Pier, ja: 橋脚}
      code: P
      pieces: [Pw, Pb]
      keywords: [Pw, Pb, pier, column, 橋脚, 柱部, 梁部, 隅角部]
    foundation:
      label: {en: Foundation, ja: 基礎}
      code: Ff
      keywords: [Ff, Cb, foundation, footing, pile, piles, invert, bottom slab, base slab, 基礎, フーチング, 底版, 杭]
    bearing:
      label: {en: Bearing, ja: 支承}
      code: Bh
      keywords: [Bh, Ba, Bm, Bc, Sf, bearing, bearings, restrainer, 支承, 沓座, 台座, アンカーボルト, 落橋防止]
    joint:
      label: {en: Expansion joint, ja: 伸縮装置}
      code: Ej
      keywords: [Ej, joint, joints, 伸縮, ジョイント]
    railing:
      label: {en: Railing, ja: 高欄・防護柵}
      code: Ra
      keywords: [Ra, Gf, Fg, Cu, railing, railings, handrail, guardrail, guard rail, barrier, kerb, curb,
                 高欄, 防護柵, 欄干, ガードレール, 地覆, 縁石]
    surfacing:
      label: {en: Surfacing, ja: 舗装}
      code: Pm
      keywords: [Pm, Dr, Dp, surfacing, pavement, wearing surface, drain, drains, drainage, 舗装, 路面, 排水]
  group_by: [span, component]
  checklist:  # a consultation offers these at once, and gives grade a to those not ticked
    ask: {en: "Which types of damage does it have?", ja: どの種類の損傷がありますか？}
    facts: [<damage_type>]

use:
  - kb: rc_bridge
    # This knowledge base has its own materials, and MLIT's grades for anchorages and repairs.
    leave_out: [not_concrete, anchorage_condition, ask_for_anchorages, tendon_broken, tendons_corroding,
                anchorage_damaged, anchorages_without_prestress, repaired, repair_condition, ask_for_repairs,
                repair_failed, repair_damaged, repairs_of_an_unrepaired_span]
    of:
      girder: girder
      slab: slab
      settlement: girder
      bearing_condition: girder
      uncarbonated_cover: [girder, cross_beam, slab, wall, abutment, pier, foundation, railing]  # see causes.yaml
      # The slab of a slab bridge is its main member, and is tested as a girder is.
      concrete_strength: [girder, slab]
      stiffness_loss: [girder, slab]
      safety_index: [girder, slab]
      forecast_beta: [girder, slab]
      forecast_life: [girder, slab]
      test_due_age: [girder, slab]
      years_to_test: [girder, slab]
      updated_limit_age: [girder, slab]
      updated_life: [girder, slab]
      strengthening_outlook: [girder, slab]
      strengthening_age: [girder, slab]
      strengthening_prestress: [girder, slab]
      years_to_strengthening: [girder, slab]
    ask_if: {detailed: yes}

# How a goal counts towards the goal above it. Each curve is [soundness of the lower goal, value].
curves:
  source: {en: "Model-written. The figures of Morikawa (1994) that drew such curves are lost.", ja: AIモデルが作成。この種の曲線を示した森川（1994）の図は失われています}
  influence:  # the soundness that it implies above
    slight: [[0, 45], [100, 100]]
  reliability:  # how far it is trusted
    low: [[0, 0.12], [100, 0.12]]  # as in rc_bridge, whose goals take it from here

verdict:
  source: {en: "Statutory soundness classes (MLIT, 2014) [secondary]", ja: 法定の健全性の判定区分（国土交通省、2014）（二次資料による）}
  classes:
    I:
      label: {en: Sound, ja: 健全}
      meaning:
        en: Function is unimpaired.
        ja: 機能に支障が生じていない状態です。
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
  out_of_scope_from: II  # a bridge of another kind is judged on its members, and is never class I

  # Class I, and any full verdict, is given only when each of these is met.
  needs:
    - label: {en: Kind of bridge, ja: 橋種・形式・径間数}
      any_of:
        - [material, form, spans]

    # The members that each form must have
    - label: {en: Main girders of each span, ja: 各径間の主桁}
      if: {form: girder}
      members: [girder]
      at_least: spans
      different: span
    - label: {en: Slab of each span, ja: 各径間の床版（頂版）}
      if: {form: [slab, girder, culvert, frame]}
      members: [slab]
      at_least: spans
      different: span
    - label: {en: "Arch of each span, as a girder or slab", ja: 各径間のアーチ（主桁または床版として入力）}
      if: {form: arch}
      members: [girder, slab]
      at_least: spans
      different: span
    - label: {en: Both abutments, ja: 両側の橋台}
      if: {form: [slab, girder, arch]}
      members: [abutment]
      at_least: 2
    - label: {en: Side walls of the culvert, ja: 溝橋の側壁}
      if: {form: culvert}
      members: [wall, abutment]
    - label: {en: A pier between each two spans, ja: 各径間の間の橋脚}
      if: {form: [slab, girder, arch], spans: {at_least: 2}}
      members: [pier]
      at_least: pier_count
    - label: {en: A wall or pier between each two spans, ja: 各径間の間の隔壁または橋脚}
      if: {form: frame, spans: {at_least: 2}}
      members: [pier, wall]
      at_least: pier_count
    - label: {en: Every leg of the frame, ja: ラーメンのすべての脚（側壁・橋台・橋脚）}
      if: {form: frame}
      members: [wall, abutment, pier]
      at_least: support_count
    - label: {en: Foundation of each support, ja: 各下部構造の基礎}
      if: {form: [slab, girder, frame, arch]}
      members: [foundation]
      at_least: support_count
    - label: {en: Base of the culvert, ja: 溝橋の底版・基礎}
      if: {form: culvert}
      members: [foundation]
    - label: {en: Bearings, ja: 支承}
      if: {form: [slab, girder], any: [{has_bearings: yes}, {has_bearings: {known: no}}]}
      members: [bearing]
    - label: {en: Expansion joints, ja: 伸縮装置}
      if: {form: [slab, girder], any: [{has_joints: yes}, {has_joints: {known: no}}]}
      members: [joint]
    - label: {en: Railings and kerbs, ja: 高欄・防護柵・地覆}
      if: {any: [{has_railings: yes}, {has_railings: {known: no}}]}
      members: [railing]
    - label: {en: Surfacing and drains, ja: 舗装・排水装置}
      members: [surfacing]

    # What must be known of each member
    - label: {en: Whether it is damaged, ja: 損傷の有無}
      if: {damage_found: {known: no}, grades_missing: yes}
      any_of:
        - [damage]
    - label: <damage_type.name>
      when: open
      any_of:
        - [<damage_type>]
    - label: {en: Extent of the damage, ja: 損傷の範囲}
      if: {damage_found: yes}
      any_of:
        - [extent]
    - label: {en: Spacing of the measured cracks, ja: 幅を測ったひびわれの間隔}
      if: {crack_size: {known: yes}, cracking: a}
      any_of:
        - [crack_spacing]
    - label: {en: Girder cracks in detail, ja: 主桁のひびわれの詳細}
      if: {detailed: yes}
      any_of:
        - [flexural_extent, flexural_width, shear_extent, shear_width, corrosion_extent, corrosion_width,
           bond_extent, bond_width]
    - label: {en: Slab cracks in detail, ja: 床版のひびわれの詳細}
      if: {detailed: yes}
      any_of:
        - [haunch_pattern, haunch_width, support_pattern, support_width, centre_pattern, centre_width]

calibration:  # the log odds that teachers give class III or worse
  source: >-
    Fitted, like each number marked "learned from Nagano", to 3,392 classes that the inspectors of
    Nagano Prefecture, Matsumoto and Azumino gave in 2019-2025 (MLIT's xROAD). All the bridges are inland.
  severe_from: III
  intercept: -2.09
  margin: 0.0463  # per point that the weakest link is past its line
  rules:  # for each of these that fires
    reported_on_the_deck: 0.56
    reported_scour: 0.6
    section_lost: 1.12
  choices:  # for the worst member's choice; any other, or none, adds nothing
    beneath: {footpath: 0.6, road: 0.6, railway: 0.6}
    cracking: {e: 1.12}
    spalling: {d: 0.24, e: 0.24}
    extent: {widespread: 0.25}
    growing: {no: -0.55, yes: 0.29}
    severity: {marked: 0.48, severe: 0.48}
    at_support: {yes: 0.55}
    design_code: {"1973": 0.46, "1956": 0.46, "1939": 0.46, "1926": 0.46}
  numbers:  # [value, log odds], joined by lines; an unknown value adds nothing
    spans: [[1, 0], [3, 0.36]]
    age: [[18, -0.27], [38, -0.27], [53, 0.23], [69, 0.23]]
    bridge_length: [[2.3, -0.98], [5.3, -0.19], [15, 0.39], [110, 1.02]]
