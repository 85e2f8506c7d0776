solver: fault_tree
title: {en: Closure of a synthetic four-girder bridge, ja: 4主桁橋の通行止め（合成データ）}
assumed:
  - {en: The tree and its yearly probabilities are synthetic., ja: ツリーと年確率は合成データです。}
tree:
  gates:
    closure: {or: [girders_fail, support_fails, slab_falls_out]}
    girders_fail: {at_least: 2, of: [girder_a, girder_b, girder_c, girder_d]}
    girder_a: {or: [a_corroded, salt_reaches_ends]}
    girder_b: {and: [b_cracked, overload]}
    girder_c: {and: [c_cracked, overload]}
    girder_d: {or: [d_corroded, salt_reaches_ends]}
    salt_reaches_ends: {and: [joint_leaks, not_washed, salted_winter]}
    not_washed: {not: ends_washed}
    support_fails: {and: [flood, footing_exposed]}
    slab_falls_out: {and: [slab_fatigued, overload]}
  events:
    a_corroded: 0.02
    d_corroded: 0.02
    b_cracked: 0.05
    c_cracked: 0.05
    overload: 0.1
    joint_leaks: 0.05
    ends_washed: 0.9
    salted_winter: 0.2
    flood: 0.02
    footing_exposed: 0.03
    slab_fatigued: 0.004
