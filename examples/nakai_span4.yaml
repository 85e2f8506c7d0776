# The old Nakai bridge, Hyogo, span 4: the slab only. From Morikawa (1994), Part II, table 2.1 and
# §2.4.1, which describes it in words: many cracks along the bridge, and concrete fallen away.
# Each line marked "assumed" is our reading, chosen with the engineers' scores (table 2.4) in view.
format: 1
id: Nakai bridge, span 4
facts:
  year_built: 昭和3年
  age: 60
  design_code: "1926"
  environment: industrial
  road_type: trunk
  traffic: heavy
  heavy_vehicles: few
  gradient: gentle
  traffic_signal: yes
  drainage: none

  slab_span: 1.55 m  # assumed, as are the next three: as in span 1
  slab_thickness: 17.7 cm
  pavement_damage: none
  pavement_flatness: flat

  slab_cracks: yes
  centre_pattern: one_way  # "along the bridge"
  centre_extent: widespread  # assumed from "many"
  centre_width: 0.2 mm  # assumed: no width is given
  centre_lime: none  # assumed: not mentioned
  centre_spalling: heavy  # "fallen away"; its place is assumed
  haunch_pattern: one_way  # assumed, as is all of these two zones: the same cracks, but fewer
  haunch_extent: partial
  haunch_width: 0.2 mm
  haunch_lime: none
  haunch_spalling: slight
  support_pattern: one_way
  support_extent: partial
  support_width: 0.2 mm
  support_lime: none
  support_spalling: slight

  slab_defects: yes
  slab_honeycomb: some  # assumed from the poor workmanship of every span's girders
  slab_leakage_grade: a  # assumed: not mentioned
  slab_spalling_grade: d  # "fallen away"; that bars show is assumed
  slab_delamination_grade: a  # assumed: not mentioned
  slab_fallout_grade: a  # assumed: what fell was cover, not a block
