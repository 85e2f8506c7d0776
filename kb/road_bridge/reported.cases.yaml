# What the words of a remark add to the grades. No case here comes from a real record.
format: 2
cases:
  - name: Damage that a remark calls slight is no reason for early action
    given: {member: girder, material: rc, cracking: b, severity: slight, bridge_length: 30, age: 60}
    expect: {class: II}

  - name: Damage without a word of degree is class II on a short bridge
    id: plain
    given: {member: slab, material: rc, spalling: d, severity: plain, bridge_length: 4, age: 20}
    expect: {class: II, fires: reported_damage_found}

  - name: Stronger words never give a higher score
    like: plain
    each: {severity: [slight, plain, marked, severe], extent: [local, partial, widespread]}
    expect: {falls: reported_damage}

  - name: Damage that a remark calls severe is class III
    like: plain
    given: {severity: severe}
    expect: {class: III, fires: reported_on_the_deck}

  - name: Words alone never give class IV
    like: plain
    given: {severity: severe, extent: widespread, growing: yes, at_support: yes}
    expect: {class: III}

  - name: Damage of no stated type still counts
    given: {member: abutment, severity: plain}
    each: {unnamed_damage: [none, slight, plain, severe]}
    expect: {class: II, falls: reported_damage}

  - name: Marked damage at a girder end is class III
    like: plain
    given: {member: cross_beam, severity: marked, at_support: yes}
    expect: {class: III, fires: reported_at_a_support}

  - name: Marked damage on a longer bridge is class III
    like: plain
    given: {member: abutment, severity: marked, bridge_length: 12}
    expect: {class: III, fires: reported_as_marked}

  - name: Exposed bars that have spread on a longer bridge are class III
    like: plain
    given: {extent: partial, growing: yes, bridge_length: 12}
    expect: {class: III, fires: reported_as_growing}

  - name: Exposed bars over part of an old, long bridge are class III
    like: plain
    given: {extent: partial, bridge_length: 30, age: 50}
    expect: {class: III, fires: reported_on_an_old_bridge}

  - name: Corrosion across an old steel girder is class III
    given: {member: girder, material: steel, corrosion: c, extent: widespread, severity: plain, age: 50}
    expect: {class: III, fires: reported_corrosion}

  - name: Scour along a support is class III
    given: {member: abutment, scour: c, extent: partial, severity: plain}
    expect: {class: III, fires: reported_scour}

  - name: A railing that a remark calls severely corroded is class III
    given: {member: railing, corrosion: e, extent: partial, severity: severe}
    expect: {class: III, fires: reported_on_a_fitting}

  - name: Grave damage is not softened by mild words
    given: {member: girder, material: steel, rupture: e, severity: slight}
    expect: {class: IV}
