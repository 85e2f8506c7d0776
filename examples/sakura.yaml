# The old Sakura bridge, Hyogo: simply supported RC T-girders, widened from four to five.
# Facts from Morikawa (1994), Part II, §2.4.1 and table 2.3. The damage is described there only
# in words; the lines marked "read" are our reading of them.
format: 1
id: Sakura bridge
facts:
  year_built: S8
  age: 42
  bridge_class: second
  bridge_length: 21.84 m
  bridge_width: 6.75 m
  structure_form: simple
  prestressed: no
  widened: yes
  girder_count: 5
  section_shape: t
  cross_beams: yes

  girder_cracks: yes
  shear_extent: few
  shear_width: 1.4-1.8 mm  # read: 1.4 mm or more, through the web
  girder_defects: yes
  girder_spalling_grade: c  # read: spalling on many girders
  girder_leakage_grade: e  # read: leakage with much free lime
