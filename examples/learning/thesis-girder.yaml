# The RC T-girder on which Morikawa (1994), Part II, §3.4, tried refinement. The thesis describes it
# only in words: rather poor workmanship; flexural, shear and corrosion cracks; the corrosion cracks
# wide, with much lime and spalling near them. All the values here are assumed to fit those words.
format: 1
id: The thesis's girder (assumed values)
facts:
  girder_honeycomb: widespread
  girder_cracks: yes
  flexural_extent: few
  flexural_width: 0.3 mm
  flexural_lime: slight
  flexural_spalling: none
  flexural_rust: none
  shear_extent: few
  shear_width: 0.2 mm
  shear_lime: none
  shear_spalling: none
  shear_rust: none
  corrosion_extent: many
  corrosion_width: 1.0 mm
  corrosion_lime: heavy
  corrosion_spalling: heavy
  corrosion_rust: slight
  bond_extent: none
