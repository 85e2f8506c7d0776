# A measurement raises the class at least as far as the MLIT grade that it amounts to.
# "Many" cracks count as close. The tables already go as far for the grades not named here.

rules:
  - id: girder_cracks_as_grade_e
    if:
      any:
        - {<crack>_extent: {at_least: many}, <crack>_width: {at_least: 0.3}}
    then:
      verdict: III
    because:
      en: Girder cracks are close and 0.3 mm or wider, which is grade e.
      ja: 主桁のひびわれは間隔が小さく幅0.3mm以上で、損傷程度eに相当します。
    source: {en: "MLIT periodic inspection guidance (2019); limits unconfirmed against the original", ja: 国土交通省 定期点検要領（2019）。境界値は原典未確認}

  - id: girder_cracks_as_grade_c
    if:
      any:
        - {<crack>_width: {at_least: 0.2}}
    then:
      verdict: II
    because:
      en: A girder crack is 0.2 mm or wider, which is grade c or worse.
      ja: 主桁に幅0.2mm以上のひびわれがあり、損傷程度c以上に相当します。
    source: {en: "MLIT periodic inspection guidance (2019); limits unconfirmed against the original", ja: 国土交通省 定期点検要領（2019）。境界値は原典未確認}

  - id: prestressed_cracks_as_grade_d
    if:
      prestressed: yes
      any:
        - {<crack>_extent: {at_least: many}, <crack>_width: {at_least: 0.1}}
    then:
      verdict: III
    because:
      en: Cracks in a prestressed girder are close and 0.1 mm or wider, which is grade d or worse.
      ja: PC桁のひびわれは間隔が小さく幅0.1mm以上で、損傷程度d以上に相当します。
    source: {en: "MLIT periodic inspection guidance (2019); limits unconfirmed against the original", ja: 国土交通省 定期点検要領（2019）。境界値は原典未確認}

  - id: girder_lime_as_grade_e
    if:
      any:
        - {<crack>_lime: heavy}
    then:
      verdict: III
    because:
      en: Lime at a girder crack is heavy, which is leakage of grade e.
      ja: 主桁のひびわれに著しい遊離石灰があり、漏水・遊離石灰の損傷程度eに相当します。
    source: {en: "MLIT periodic inspection guidance (2019); limits unconfirmed against the original", ja: 国土交通省 定期点検要領（2019）。境界値は原典未確認}

  - id: slab_cracks_as_grade_e
    if:
      any:
        - {<zone>_width: {at_least: 0.2}, <zone>_spalling: {at_least: slight}}
    then:
      verdict: III
    because:
      en: Slab cracks are 0.2 mm or wider and their edges are breaking, which is grade e.
      ja: 床版ひびわれは幅0.2mm以上で角落ちがあり、損傷程度eに相当します。
    source: {en: "MLIT periodic inspection guidance (2019); limits unconfirmed against the original", ja: 国土交通省 定期点検要領（2019）。境界値は原典未確認}

  - id: slab_cracks_as_grade_d_leaking
    if:
      slab_leakage_grade: {at_least: d}
      any:
        - {<zone>_width: {above: 0.1}}
        - {<zone>_lime: {at_least: slight}}
        - {<zone>_pattern: {at_least: grid}}
    then:
      verdict: III
    because:
      en: Slab cracking amounts to grade d, and lime comes through the slab.
      ja: 床版ひびわれは損傷程度dに相当し、遊離石灰が生じています。
    source: {en: "MLIT periodic inspection guidance (2019); limits unconfirmed against the original", ja: 国土交通省 定期点検要領（2019）。境界値は原典未確認}

  - id: slab_cracks_as_grade_c
    if:
      any:
        - {<zone>_width: {above: 0.05}}
    then:
      verdict: II
    because:
      en: A slab crack is wider than 0.05 mm, which is grade c or worse.
      ja: 床版に幅0.05mmを超えるひびわれがあり、損傷程度c以上に相当します。
    source: {en: "MLIT periodic inspection guidance (2019); limits unconfirmed against the original", ja: 国土交通省 定期点検要領（2019）。境界値は原典未確認}
