# A synthetic span, recorded with MLIT damage grades in place of measurements.
format: 1
id: Synthetic graded span
facts:
  year_built: S48
  inspection_year: R6
  bridge_class: first
  environment: rural
  drainage: working
  traffic: moderate
  heavy_vehicles: some
  girder_sag: none
  settlement: none
  bearing_condition: sound
  girder_crack_grade: c
  girder_spalling_grade: a
  girder_leakage_grade: c
  girder_delamination_grade: a
  slab_crack_grade: c
  slab_spalling_grade: c
  slab_leakage_grade: a
  slab_delamination_grade: a
  slab_fallout_grade: a
