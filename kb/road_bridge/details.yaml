# A concrete girder or slab may go on into rc_bridge's detailed hierarchy and its studies.
# These rules hand its grades over, so that nothing is asked twice. kb.yaml says what is taken.

for_each:
  design_fact: [design_code, bridge_class, bridge_width, structure_form, widened, prestressed, road_type, traffic,
                gradient, traffic_signal, vibration]  # asked only for a detailed assessment
  surface_grade: [a, c, d, e]
  presence_grade: [a, e]

facts:
  detailed:
    label: {en: Detailed assessment, ja: 詳細評価}
    ask:
      en: Do you want to assess this member in detail, crack by crack and with any tests?
      ja: この部材について、ひびわれの種類や試験結果による詳細評価を行いますか？
    help:
      en: It was written for the girders and deck slabs of RC T-girder bridges. It can raise the class, but never lower it.
      ja: RC-T桁橋の主桁と床版を対象とした評価です。判定区分が悪くなることはありますが、良くなることはありません。
    of: [girder, slab]
    part: members
    type: yes_no

  any_detailed:
    label: {en: A member is assessed in detail, ja: 詳細評価を行う部材の有無}
    part: bridge
    type: yes_no

rules:
  - id: offer_details
    if:
      member: [girder, slab]
      made_of: [rc, pc]
      any: [{damage_found: yes}, {detailed: {known: yes}}]
    then:
      ask: [detailed]
    because:
      en: The kind and place of a crack say more than its grade, and tests say more still.
      ja: ひびわれの種類と位置、さらに試験結果からは、損傷程度より多くのことが分かります。
    source: Model-written

  - id: member_is_detailed
    if: {detailed: yes}
    then:
      set: {any_detailed: yes}
    source: Model-written

  - id: ask_about_<design_fact>
    if: {any: [{any_detailed: yes}, {<design_fact>: {known: yes}}]}
    then:
      ask: [<design_fact>]
    because:
      en: The detailed assessment weighs the design and the traffic as well as the damage.
      ja: 詳細評価では、損傷に加えて設計と供用状態を考慮します。
    source: Model-written

  - id: hand_over_no_damage
    if: {detailed: yes, damage: no}
    then:
      set: {girder_defects: no, slab_defects: no}
    because: &same {en: This is the same finding., ja: 同じ所見です。}
    source: Model-written

  - id: hand_over_defects
    if:
      detailed: yes
      any: [{spalling: {above: a}}, {leakage: {above: a}}, {delamination: e}]
    then:
      set: {girder_defects: yes, slab_defects: yes}
    because: *same
    source: Model-written

  - id: hand_over_uncracked
    if:
      detailed: yes
      cracking: a
      crack_size: {known: no}
      any: [{slab_cracking: a}, {member: girder, slab_cracking: {known: no}}]
    then:
      set: {girder_cracks: no, slab_cracks: no}
    because: *same
    source: Model-written

  - id: hand_over_cracked
    if:
      detailed: yes
      any: [{cracking: {above: a}}, {slab_cracking: {above: a}}, {crack_size: {known: yes}}]
    then:
      set: {girder_cracks: yes, slab_cracks: yes}
    because: *same
    source: Model-written

  - id: hand_over_spalling_<surface_grade>
    if: {detailed: yes, spalling: <surface_grade>}
    then:
      set: {girder_spalling_grade: <surface_grade>, slab_spalling_grade: <surface_grade>}
    because: *same
    source: Model-written

  - id: hand_over_leakage_<surface_grade>
    if: {detailed: yes, leakage: <surface_grade>}
    then:
      set: {girder_leakage_grade: <surface_grade>, slab_leakage_grade: <surface_grade>}
    because: *same
    source: Model-written

  - id: hand_over_delamination_<presence_grade>
    if: {detailed: yes, delamination: <presence_grade>}
    then:
      set: {girder_delamination_grade: <presence_grade>, slab_delamination_grade: <presence_grade>}
    because: *same
    source: Model-written

  - id: hand_over_fallout_<presence_grade>
    if: {detailed: yes, fallout: <presence_grade>}
    then:
      set: {slab_fallout_grade: <presence_grade>}
    because: *same
    source: Model-written

  # A test scores a girder only beside something that was seen, which this supplies.
  - id: hand_over_no_sag
    if:
      member: girder
      deflection: a
      any:
        - {detailed: yes}
        - {safety_index: {known: yes}}
        - {stiffness_loss: {known: yes}}
        - {concrete_strength: {known: yes}}
        - {uncarbonated_cover: {known: yes}}
    then:
      set: {girder_sag: none}
    because: *same
    source: Model-written

  - id: details_beyond_the_grades
    if:
      any:
        - {damage: no, girder_damage: {weakest_below: 80}}
        - {damage: no, slab_damage: {weakest_below: 80}}
        - {damage: no, any: [{girder_defects: yes}, {slab_defects: yes}]}
        - {cracking: a, slab_cracking: a, crack_size: {known: no}, any: [{girder_cracks: yes}, {slab_cracks: yes}]}
    then:
      contradiction:
        en: The details record damage that the member is said not to have. The worse reading counts.
        ja: 損傷なしとされていますが、詳細評価の項目に損傷の記録があります。悪い方を採用します。
    source: Model-written

  - id: unlike_the_surveyed_bridges
    if:
      detailed: yes
      any:
        - {made_of: [pc, steel, other]}
        - {form: [slab, culvert, frame, arch, other]}
        - {section_shape: [i, box]}
        - {girder_span: {above: 25}}
    then:
      advise:
        en: >-
          The detailed assessment was written for short reinforced-concrete T-girder bridges. Treat
          the scores of this member with more caution.
        ja: 詳細評価は短支間のRC-T桁橋を対象としています。この部材の健全度は慎重に扱ってください。
    source: Model-written

  - id: forecast_for_a_slab
    if: {member: slab, forecast_life: {known: yes}}
    then:
      advise:
        en: The forecast from carbonation comes from T-girders. For a slab it is only a rough guide.
        ja: 中性化による予測はT桁に基づくものです。床版では参考値としてください。
    source: {en: "Morikawa (1994), Part I, §5.2.2; wording model-written", ja: 森川（1994） 第1編 §5.2.2。文言はAIモデルが作成}
