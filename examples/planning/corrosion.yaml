# A long steel truss with 179 members and four load cases, as in Kaito et al. (2011).
solver: corrosion
title: {en: Synthetic truss of 179 members, ja: 179部材のトラス橋（合成データ）}
assumed:
  - en: The members' thicknesses, limits and costs, and the tree, are synthetic.
    ja: 部材の板厚・腐食限界値・補修費とフォルト・ツリーは合成データです。
  - en: The chords' time follows from table 2 of Kaito et al. (2011). The others' are synthetic.
    ja: 弦材の到達年数は貝戸ら（2011）の表-2によります。その他の部材は合成データです。
load_cases: [live, wind, quake_across, quake_along]
members: truss_members.csv
groups:  # the time to lose a tenth of the plate
  chord: {years: {mean: 28.3, deviation: 17.1}}
  web: {years: {mean: 32, deviation: 18}}
  cross_beam: {years: {mean: 24, deviation: 15}}
  eyebar: {years: {mean: 45, deviation: 22}}
outlook: {age: 40, within: 5}
tree:
  gates:
    collapse: {or: [chords, hangers, web, cross_beams]}
    chords:
      or: [UC-1, UC-2, UC-3, UC-4, UC-5, UC-6, UC-7, UC-8, UC-9, UC-10, UC-11, UC-12,
        UC-13, UC-14, UC-15, UC-16, UC-17, UC-18, UC-19, UC-20, UC-21, UC-22, UC-23, UC-24,
        UC-25, UC-26, UC-27, UC-28, UC-29, UC-30, UC-31, UC-32, LB-1, LB-2, LB-3, LB-4,
        LB-5, LB-6, LB-7, LB-8, LB-9, LB-10, LB-11, LB-12, LB-13, LB-14, LB-15, LB-16,
        LB-17, LB-18, LB-19, LB-20, LB-21, LB-22, LB-23, LB-24, LB-25, LB-26, LB-27, LB-28,
        LB-29, LB-30, LB-31, LB-32]
    hangers: {at_least: 2, of: [EB-1, EB-2, EB-3, EB-4]}
    cross_beams: {or: [upper_beams, lower_beams]}
    upper_beams:
      at_least: 3
      of: [UX-1, UX-2, UX-3, UX-4, UX-5, UX-6, UX-7, UX-8, UX-9, UX-10, UX-11, UX-12,
        UX-13, UX-14, UX-15, UX-16, UX-17, UX-18, UX-19, UX-20, UX-21, UX-22, UX-23]
    lower_beams:
      at_least: 3
      of: [LX-1, LX-2, LX-3, LX-4, LX-5, LX-6, LX-7, LX-8, LX-9, LX-10, LX-11, LX-12,
        LX-13, LX-14, LX-15, LX-16, LX-17, LX-18, LX-19, LX-20, LX-21, LX-22, LX-23]
    web:
      or: [panel1, panel2, panel3, panel4, panel5, panel6, panel7, panel8, panel9, panel10,
        panel11, panel12, panel13, panel14, panel15, panel16, panel17, panel18, panel19,
        panel20, panel21, panel22, panel23, panel24, panel25, panel26, panel27, panel28,
        panel29, panel30, panel31, panel32]
    # A panel needs its diagonal, or else both its verticals, which it shares with its neighbours.
    panel1: {and: [D-1, posts1]}
    posts1: {or: [V-1, V-2]}
    panel2: {and: [D-2, posts2]}
    posts2: {or: [V-2, V-3]}
    panel3: {and: [D-3, posts3]}
    posts3: {or: [V-3, V-4]}
    panel4: {and: [D-4, posts4]}
    posts4: {or: [V-4, V-5]}
    panel5: {and: [D-5, posts5]}
    posts5: {or: [V-5, V-6]}
    panel6: {and: [D-6, posts6]}
    posts6: {or: [V-6, V-7]}
    panel7: {and: [D-7, posts7]}
    posts7: {or: [V-7, V-8]}
    panel8: {and: [D-8, posts8]}
    posts8: {or: [V-8, V-9]}
    panel9: {and: [D-9, posts9]}
    posts9: {or: [V-9, V-10]}
    panel10: {and: [D-10, posts10]}
    posts10: {or: [V-10, V-11]}
    panel11: {and: [D-11, posts11]}
    posts11: {or: [V-11, V-12]}
    panel12: {and: [D-12, posts12]}
    posts12: {or: [V-12, V-13]}
    panel13: {and: [D-13, posts13]}
    posts13: {or: [V-13, V-14]}
    panel14: {and: [D-14, posts14]}
    posts14: {or: [V-14, V-15]}
    panel15: {and: [D-15, posts15]}
    posts15: {or: [V-15, V-16]}
    panel16: {and: [D-16, posts16]}
    posts16: {or: [V-16, V-17]}
    panel17: {and: [D-17, posts17]}
    posts17: {or: [V-17, V-18]}
    panel18: {and: [D-18, posts18]}
    posts18: {or: [V-18, V-19]}
    panel19: {and: [D-19, posts19]}
    posts19: {or: [V-19, V-20]}
    panel20: {and: [D-20, posts20]}
    posts20: {or: [V-20, V-21]}
    panel21: {and: [D-21, posts21]}
    posts21: {or: [V-21, V-22]}
    panel22: {and: [D-22, posts22]}
    posts22: {or: [V-22, V-23]}
    panel23: {and: [D-23, posts23]}
    posts23: {or: [V-23, V-24]}
    panel24: {and: [D-24, posts24]}
    posts24: {or: [V-24, V-25]}
    panel25: {and: [D-25, posts25]}
    posts25: {or: [V-25, V-26]}
    panel26: {and: [D-26, posts26]}
    posts26: {or: [V-26, V-27]}
    panel27: {and: [D-27, posts27]}
    posts27: {or: [V-27, V-28]}
    panel28: {and: [D-28, posts28]}
    posts28: {or: [V-28, V-29]}
    panel29: {and: [D-29, posts29]}
    posts29: {or: [V-29, V-30]}
    panel30: {and: [D-30, posts30]}
    posts30: {or: [V-30, V-31]}
    panel31: {and: [D-31, posts31]}
    posts31: {or: [V-31, V-32]}
    panel32: {and: [D-32, posts32]}
    posts32: {or: [V-32, V-33]}
