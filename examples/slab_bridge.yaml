# Synthetic. A one-span RC slab bridge over a stream, with the wear of fifty years.
# `damage: no` says that a member was inspected and has none.
# `all_recorded: yes` says that it has no damage beyond what is listed.
format: 2
id: Slab bridge (synthetic)
kb: road_bridge
facts:
  material: rc
  form: slab
  spans: 1
  year_built: S47
  inspection_year: 2025
  bridge_length: 6.4 m
  bridge_width: 5.2 m
  beneath: river
  river: yes
  flood_clearance: ample
  environment: rural
  heavy_vehicles: few
  has_bearings: no  # the slab sits straight on its abutments
members:
  - type: slab
    id: Ds01
    facts: {damage: yes, spalling: d, delamination: e, extent: local, growing: no, all_recorded: yes}
  - type: abutment
    id: A1
    facts: {damage: yes, crack_width: 0.15 mm, crack_spacing: 1.2 m, extent: local, growing: no, all_recorded: yes,
            support_construction: plain}
  - {type: abutment, id: A2, facts: {damage: no, support_construction: plain}}
  - {type: foundation, id: Ff01, facts: {damage: no, foundation_type: spread}}
  - {type: foundation, id: Ff02, facts: {damage: no, foundation_type: spread}}
  - {type: joint, id: Ej01, facts: {damage: no}}
  - type: railing
    id: Ra01
    facts: {damage: yes, deformation: c, corrosion: b, extent: local, all_recorded: yes}  # bent by a vehicle
  - {type: surfacing, id: Pm01, facts: {damage: no}}
