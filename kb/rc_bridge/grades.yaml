# A measurement raises the class at least as far as the MLIT grade that it amounts to.
# "Many" cracks count as close. The tables already go as far for the grades not named here.

rules:
  - id: girder_cracks_as_grade_e
    if:
      any:
        - {flexural_extent: {at_least: many}, flexural_width: {at_least: 0.3}}
        - {shear_extent: {at_least: many}, shear_width: {at_least: 0.3}}
        - {corrosion_extent: {at_least: many}, corrosion_width: {at_least: 0.3}}
        - {bond_extent: {at_least: many}, bond_width: {at_least: 0.3}}
    then:
      verdict: III
    because:
      en: Girder cracks are close and 0.3 mm or wider, which is grade e.
      ja: 主桁のひびわれは間隔が小さく幅0.3mm以上で、損傷程度eに相当します。
    source: MLIT periodic inspection guidance (2019); limits unconfirmed against the original

  - id: girder_cracks_as_grade_c
    if:
      any:
        - {flexural_width: {at_least: 0.2}}
        - {shear_width: {at_least: 0.2}}
        - {corrosion_width: {at_least: 0.2}}
        - {bond_width: {at_least: 0.2}}
    then:
      verdict: II
    because:
      en: A girder crack is 0.2 mm or wider, which is grade c or worse.
      ja: 主桁に幅0.2mm以上のひびわれがあり、損傷程度c以上に相当します。
    source: MLIT periodic inspection guidance (2019); limits unconfirmed against the original

  - id: prestressed_cracks_as_grade_d
    if:
      prestressed: yes
      any:
        - {flexural_extent: {at_least: many}, flexural_width: {at_least: 0.1}}
        - {shear_extent: {at_least: many}, shear_width: {at_least: 0.1}}
        - {corrosion_extent: {at_least: many}, corrosion_width: {at_least: 0.1}}
        - {bond_extent: {at_least: many}, bond_width: {at_least: 0.1}}
    then:
      verdict: III
    because:
      en: Cracks in a prestressed girder are close and 0.1 mm or wider, which is grade d or worse.
      ja: PC桁のひびわれは間隔が小さく幅0.1mm以上で、損傷程度d以上に相当します。
    source: MLIT periodic inspection guidance (2019); limits unconfirmed against the original

  - id: girder_lime_as_grade_e
    if:
      any:
        - {flexural_lime: heavy}
        - {shear_lime: heavy}
        - {corrosion_lime: heavy}
        - {bond_lime: heavy}
    then:
      verdict: III
    because:
      en: Lime at a girder crack is heavy, which is leakage of grade e.
      ja: 主桁のひびわれに著しい遊離石灰があり、漏水・遊離石灰の損傷程度eに相当します。
    source: MLIT periodic inspection guidance (2019); limits unconfirmed against the original

  - id: slab_cracks_as_grade_e
    if:
      any:
        - {haunch_width: {at_least: 0.2}, haunch_spalling: {at_least: slight}}
        - {support_width: {at_least: 0.2}, support_spalling: {at_least: slight}}
        - {centre_width: {at_least: 0.2}, centre_spalling: {at_least: slight}}
    then:
      verdict: III
    because:
      en: Slab cracks are 0.2 mm or wider and their edges are breaking, which is grade e.
      ja: 床版ひびわれは幅0.2mm以上で角落ちがあり、損傷程度eに相当します。
    source: MLIT periodic inspection guidance (2019); limits unconfirmed against the original

  - id: slab_cracks_as_grade_d_leaking
    if:
      slab_leakage_grade: {at_least: d}
      any:
        - {haunch_width: {above: 0.1}}
        - {support_width: {above: 0.1}}
        - {centre_width: {above: 0.1}}
        - {haunch_lime: {at_least: slight}}
        - {support_lime: {at_least: slight}}
        - {centre_lime: {at_least: slight}}
        - {haunch_pattern: {at_least: grid}}
        - {support_pattern: {at_least: grid}}
        - {centre_pattern: {at_least: grid}}
    then:
      verdict: III
    because:
      en: Slab cracking amounts to grade d, and lime comes through the slab.
      ja: 床版ひびわれは損傷程度dに相当し、遊離石灰が生じています。
    source: MLIT periodic inspection guidance (2019); limits unconfirmed against the original

  - id: slab_cracks_as_grade_c
    if:
      any:
        - {haunch_width: {above: 0.05}}
        - {support_width: {above: 0.05}}
        - {centre_width: {above: 0.05}}
    then:
      verdict: II
    because:
      en: A slab crack is wider than 0.05 mm, which is grade c or worse.
      ja: 床版に幅0.05mmを超えるひびわれがあり、損傷程度c以上に相当します。
    source: MLIT periodic inspection guidance (2019); limits unconfirmed against the original
