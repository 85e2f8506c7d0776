# Synthetic. A box culvert in good order: one fine shrinkage crack, and faded paint on its railing.
# A culvert has no bearings or joints, so class I does not need them.
format: 2
id: Box culvert (synthetic)
kb: road_bridge
facts:
  material: rc
  form: culvert
  spans: 1
  year_built: H12
  inspection_year: 2025
  bridge_length: 3.2 m
  bridge_width: 7.5 m
  beneath: river
  river: yes
  flood_clearance: ample
  environment: rural
  heavy_vehicles: few
members:
  - {type: slab, id: Ds01, facts: {damage: no}}
  - type: wall
    id: Sw01
    facts: {damage: yes, crack_width: 0.1 mm, crack_spacing: 2 m, extent: local, growing: no, all_recorded: yes}
  - {type: wall, id: Sw02, facts: {damage: no}}
  - {type: foundation, id: Ff01, facts: {damage: no, foundation_type: rock}}
  - type: railing
    id: Ra01
    facts: {damage: yes, coating: c, extent: partial, growing: no, all_recorded: yes}
  - {type: surfacing, id: Pm01, facts: {damage: no}}
