# The old Nakai bridge, Hyogo, span 1: three simply supported RC T-girders.
# Facts from Morikawa (1994), Part II, tables 2.1 and 2.2. The thesis does not give the slab's
# findings or the state of the bearings, so they stay unknown.
format: 1
id: Nakai bridge, span 1
facts:
  year_built: 昭和3年
  age: 60
  design_code: "1926"
  bridge_class: first  # as in table 2.1; table 2.3 says second
  bridge_length: 107.92 m
  bridge_width: 5 m
  structure_form: simple
  prestressed: no
  widened: no
  environment: industrial
  road_type: trunk
  traffic: heavy
  heavy_vehicles: few
  gradient: gentle
  traffic_signal: yes
  vibration: small
  drainage: none
  parapet: small
  bearing_type: simple
  settlement: none

  girder_count: 3
  girder_span: 10.8 m
  section_shape: t
  section_size: large
  cross_beams: no  # table 2.3 and §2.4.1
  girder_honeycomb: some

  girder_cracks: yes
  flexural_extent: few
  flexural_width: 0.3 mm
  flexural_lime: slight
  flexural_spalling: slight
  flexural_rust: heavy
  shear_extent: few
  shear_width: 0.45 mm
  shear_lime: slight
  shear_spalling: none
  shear_rust: none
  corrosion_extent: few
  corrosion_width: 3.0 mm
  corrosion_lime: heavy
  corrosion_spalling: slight
  corrosion_rust: none
  bond_extent: none

  slab_span: 1.55 m
  slab_thickness: 17.7 cm
  pavement_damage: none
  pavement_flatness: flat
studies:
  - ageing.yaml
