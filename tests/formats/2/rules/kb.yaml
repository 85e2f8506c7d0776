format: 2
id: frame
members:
  types:
    beam: {label: {en: Beam, ja: 梁}, code: B}
    post: {label: {en: Post, ja: 柱}, code: P}
  group_by: [bay]
use:
  - {kb: detail, of: {beam: beam}, ask_if: {detailed: yes}}
verdict:
  classes: {good: {}, fair: {}, bad: {}}
  needs:
    - {label: Bays, any_of: [[bays]]}
    - {label: Damage, any_of: [[rot, tilt]]}
    - {label: Beams, members: [beam], at_least: bays, different: bay}
    - {label: Posts, if: {bays: {at_least: 2}}, members: [post]}
for_each:
  harm:
    rot: {name: {en: rot, ja: 腐朽}, of: all, worst: 20}
    tilt: {name: {en: tilt, ja: 傾斜}, of: [post], worst: 10}
facts:
  bays: {ask: Bays?, type: whole_number, range: [1, 50]}
  bay: {of: all, type: whole_number, range: [1, 50]}
  sound: {ask: Sound?, of: all, type: yes_no, worse: no}
  detailed: {ask: More?, of: [beam], type: yes_no, optional: true}
  extent: {ask: Extent?, of: all, choices: [local, wide]}
  <harm>:
    label: {en: <harm.name> found, ja: <harm.name>の程度}
    of: <harm.of>
    choices: [a, c, e]
  rot_seen: {type: yes_no}
  dry: {type: yes_no}
  falling: {of: all, type: yes_no}
goals:
  condition:
    of: all
    combine: worst
    tables:
      - id: <harm>
        if: {<harm>: {known: yes}}
        rules:
          - {if: {<harm>: a}, then: {peak: 95, below: 20, above: 20}}
          - {if: {<harm>: c}, then: {peak: 60, below: 20, above: 20}}
          - {if: {<harm>: e, extent: local}, then: {peak: 40, below: 20, above: 20}}
          - {if: {<harm>: e, extent: wide}, then: {peak: <harm.worst>, below: 20, above: 20}}
  whole: {from: {condition: {}}}
causes:
  damp: {label: Damp, test: Measure it., remedy: Dry it.}
summaries:
  dangers: {label: Dangers, facts: [falling]}
rules:
  - {id: one_bay, if: {bays: 1}, then: {set: {bay: 1}}}
  - {id: no_harm, if: {sound: yes}, then: {set: {<harm>: a}, contradiction: Not sound.}}
  - {id: nothing_falls, if: {member: {known: yes}}, then: {set: {falling: no}}}
  - {id: may_fall, if: {member: beam, rot: e}, then: {set: {falling: yes}, advise: Fence it.}}
  - {id: seen, if: {rot: {at_least: c}}, then: {set: {rot_seen: yes}, supports: {damp: 0.5}}}
  - {id: wet, if: {rot_seen: yes, dry: no}, then: {supports: {damp: 0.6}}}
  - {id: not_wet, if: {dry: yes}, then: {opposes: {damp: 0.5}}}
  - {id: long, if: {bays: {at_least: 40}}, then: {verdict: fair}}
  - {id: worn, if: {condition: {weakest_below: 70}}, then: {verdict: fair}}
  - {id: failing, if: {condition: {weakest_below: 35}}, then: {verdict: bad}}
