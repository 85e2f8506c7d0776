# Synthetic. A three-span PC girder bridge on the coast, with a road under its third span.
# Salt has reached the steel of the seaward girders there, and the joint over pier P2 leaks.
format: 2
id: PC girder bridge (synthetic)
kb: road_bridge
facts:
  material: pc
  form: girder
  spans: 3
  year_built: S49
  inspection_year: 2025
  bridge_length: 72 m
  bridge_width: 9.5 m
  beneath: road
  river: no
  coastal: yes
  heavy_vehicles: some
  drainage: working
members:
  - {type: girder, id: Mg01, span: 1, facts: {damage: no}}
  - type: girder
    id: Mg02
    span: 2
    facts: {damage: yes, crack_width: 0.05 mm, crack_spacing: 1 m, extent: local, growing: no, all_recorded: yes}
  - type: girder
    id: Mg03
    span: 3
    facts:
      damage: yes
      crack_width: 0.4 mm
      crack_spacing: 0.8 m
      spalling: e
      delamination: e
      chloride: 3.1  # kg/m³ at the bars, from a core beside the damage
      extent: partial
      growing: yes
      all_recorded: yes
  - {type: cross_beam, id: Cr01, span: 1, facts: {damage: no}}
  - {type: cross_beam, id: Cr02, span: 2, facts: {damage: no}}
  - type: cross_beam
    id: Cr03
    span: 3
    facts: {damage: yes, spalling: d, extent: local, growing: no, all_recorded: yes}
  - {type: slab, id: Ds01, span: 1, facts: {damage: no}}
  - {type: slab, id: Ds02, span: 2, facts: {damage: no}}
  - type: slab
    id: Ds03
    span: 3
    facts: {damage: yes, leakage: d, extent: local, growing: no, all_recorded: yes}
  - {type: abutment, id: A1, span: 1, facts: {damage: no}}
  - {type: pier, id: P1, span: 1, facts: {damage: no}}
  - type: pier
    id: P2
    span: 2
    facts: {damage: yes, cracking: c, ponding: e, extent: local, growing: no, all_recorded: yes}
  - {type: abutment, id: A2, span: 3, facts: {damage: no}}
  - {type: foundation, id: Ff01, span: 1, facts: {damage: no}}
  - {type: foundation, id: Ff02, span: 1, facts: {damage: no}}
  - {type: foundation, id: Ff03, span: 2, facts: {damage: no}}
  - {type: foundation, id: Ff04, span: 3, facts: {damage: no}}
  - {type: bearing, id: Bh01, span: 1, facts: {damage: no}}
  - {type: bearing, id: Bh02, span: 2, facts: {damage: no}}
  - type: bearing
    id: Bh03
    span: 3
    facts: {damage: yes, corrosion: c, extent: partial, growing: no, all_recorded: yes}
  - {type: joint, id: Ej01, span: 1, facts: {damage: no}}
  - type: joint
    id: Ej02
    span: 2
    facts: {damage: yes, ponding: e, extent: partial, growing: no, all_recorded: yes}
  - {type: railing, id: Ra01, span: 1, facts: {damage: no}}
  - {type: surfacing, id: Pm01, span: 1, facts: {damage: no}}
  - {type: railing, id: Ra02, span: 2, facts: {damage: no}}
  - {type: surfacing, id: Pm02, span: 2, facts: {damage: no}}
  - {type: railing, id: Ra03, span: 3, facts: {damage: no}}
  - {type: surfacing, id: Pm03, span: 3, facts: {damage: no}}
