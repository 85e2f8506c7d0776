# Whole bridges: the members that each form needs for class I.
format: 2
cases:
  - name: A sound slab bridge is class I, without girders
    id: slab_bridge
    given: {material: rc, form: slab, spans: 1, year_built: S43, inspection_year: 2025}
    members:
      - &slab {type: slab, id: Ds01, span: 1, facts: {damage: no}}
      - &a1 {type: abutment, id: A1, facts: {damage: no}}
      - &a2 {type: abutment, id: A2, facts: {damage: no}}
      - &ff1 {type: foundation, id: Ff01, facts: {damage: no}}
      - &ff2 {type: foundation, id: Ff02, facts: {damage: no}}
      - &bearing {type: bearing, id: Bh01, facts: {damage: no}}
      - &joint {type: joint, id: Ej01, facts: {damage: no}}
      - &railing {type: railing, id: Ra01, facts: {damage: no}}
      - &surfacing {type: surfacing, id: Pm01, facts: {damage: no}}
    expect: {class: I, complete: yes, scores: {serviceability: [75, 100]}}

  - name: Scour under one abutment governs a bridge that looks sound
    given: {material: rc, form: slab, spans: 1}
    members:
      - *slab
      - *a1
      - *a2
      - *ff1
      - {type: foundation, id: Ff02, facts: {damage: yes, scour: e, extent: partial}}
    expect: {class: III, complete: no, members: {Ff02: III, Ff01: I, Ds01: I}, advice: watch_in_floods}

  - name: A bridge with no member inspected has no class
    given: {material: rc, form: slab, spans: 1}
    expect: {class: none, complete: no}

  - name: Bearings, joints and railings that are not listed are not taken to be absent
    given: {material: rc, form: slab, spans: 1}
    members: [*slab, *a1, *a2, *ff1, *ff2, *surfacing]
    expect: {class: none, asks: [has_bearings, has_joints, has_railings]}

  - name: A bridge may truly have no bearings, joints or railings
    given: {material: rc, form: slab, spans: 1, has_bearings: no, has_joints: no, has_railings: no}
    members: [*slab, *a1, *a2, *ff1, *ff2, *surfacing]
    expect: {class: I}

  - name: A girder bridge needs its girders
    given: {material: steel, form: girder, spans: 1}
    members: [*slab, *a1, *a2, *ff1, *ff2, *bearing, *joint, *railing, *surfacing]
    expect: {class: none}

  - name: A sound girder bridge of two spans is class I, without cross beams
    given: {material: pc, form: girder, spans: 2}
    members: [&girder {type: girder, id: Mg01, span: 1, facts: {damage: no}},
              &girder2 {type: girder, id: Mg02, span: 2, facts: {damage: no}},
              &slab2 {type: slab, id: Ds02, span: 2, facts: {damage: no}},
              &pier {type: pier, id: P1, facts: {damage: no}},
              &ff3 {type: foundation, id: Ff03, facts: {damage: no}},
              *slab, *a1, *a2, *ff1, *ff2, *bearing, *joint, *railing, *surfacing]
    expect: {class: I}

  - name: Two spans have a pier
    given: {material: pc, form: girder, spans: 2}
    members: [*girder, *girder2, *slab, *slab2, *a1, *a2, *ff1, *ff2, *ff3, *bearing, *joint, *railing, *surfacing]
    expect: {class: none}

  - name: Two girders of one span do not stand for the other span
    given: {material: pc, form: girder, spans: 2}
    members: [{type: girder, id: Mg02, span: 1, facts: {damage: no}},
              *girder, *slab, *slab2, *a1, *a2, *pier, *ff1, *ff2, *ff3, *bearing, *joint, *railing, *surfacing]
    expect: {class: none}

  - name: A sound culvert is class I, without bearings or joints
    given: {material: rc, form: culvert, spans: 1}
    members: [&wall {type: wall, id: Sw01, facts: {damage: no}}, *slab, *ff1, *railing, *surfacing]
    expect: {class: I}

  - name: A sound frame is class I, without bearings or joints
    given: {material: rc, form: frame, spans: 1}
    members: [{type: wall, id: Sw02, facts: {damage: no}}, *wall, *slab, *ff1, *ff2, *railing, *surfacing]
    expect: {class: I}

  - name: A sound arch is class I, with its ring given as a girder
    given: {material: rc, form: arch, spans: 1}
    members: [*girder, *a1, *a2, *ff1, *ff2, *railing, *surfacing]
    expect: {class: I}

  - name: A truss is never class I
    given: {material: steel, form: truss, spans: 1}
    members: [*girder, *slab, *a1, *a2, *ff1, *ff2, *bearing, *joint, *railing, *surfacing]
    expect: {class: none, in_scope: no}

  - name: A timber bridge is judged on the members that are known
    given: {material: timber, form: girder, spans: 1}
    members: [{type: abutment, id: A1, facts: {movement: e}}]
    expect: {class: III, complete: no, in_scope: no}

  - name: A member that the form does not need is still judged
    given: {material: rc, form: slab, spans: 1}
    members: [{type: pier, id: P1, facts: {spalling: e}}, {type: girder, id: Mg01, facts: {cracking: c}}]
    expect: {class: III, members: {P1: III, Mg01: II}}

  - name: A span beyond the last is a contradiction
    given: {material: rc, form: slab, spans: 1}
    members: [*slab, *slab2, *a1, *a2, *ff1, *ff2, *bearing, *joint, *railing, *surfacing]
    expect: {class: none, complete: no, fires: span_beyond_the_bridge}
