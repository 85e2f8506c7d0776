# The site and the design. Model-written, like the rules.
format: 1
cases:
  - name: At a salty site, the source of the salt is asked
    given: {environment: salt}
    expect: {asks: [coastal, deicing_salt, cold_climate]}

  - name: De-icing salt makes a salty site
    given: {deicing_salt: yes}
    expect: {facts: {environment: salt}}

  - name: A cold site freezes and thaws
    given: {environment: cold}
    expect: {facts: {cold_climate: yes}}

  - name: An urban site is not taken to freeze
    given: {environment: urban}
    expect: {facts: {cold_climate: no}}

  - name: Scour shows that water flows, and leads to the questions on floods
    given: {member: foundation, scour: c}
    expect: {facts: {river: yes}, asks: [flood_clearance, foundation_type]}

  - name: The design load is asked even of a sound bridge
    given: {form: slab}
    expect: {asks: [design_code, heavy_vehicles]}

  - name: A bridge opened in 1997 was designed before the code of 1996
    given: {year_built: 1997}
    expect: {facts: {seismic_era: "1980"}}

  - name: A bridge of 1970 follows an early seismic code
    given: {year_built: 1970}
    expect: {facts: {seismic_era: earlier}}

  - name: A retrofit counts before the year built
    given: {year_built: 1970, seismic_design: "1996"}
    expect: {facts: {seismic_era: "1996"}}
