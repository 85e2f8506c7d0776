# The old Kashitani bridge, Hyogo, span 1: from its measured modes and cores to a diagnosis.
# Findings from Morikawa (1994), Part I, §4.4.1 and §5.4.1, whose words we have put into the
# nearest choices. What the thesis does not describe stays unknown.
format: 1
id: Kashitani bridge, span 1
facts:
  year_built: 昭和26年
  age: 41
  bridge_width: 5.5 m
  structure_form: simple
  drainage: leaking  # its pipes were blocked

  girder_count: 3
  girder_span: 13.1 m
  section_shape: t
  cross_beams: yes
  girder_honeycomb: widespread
  girder_cracks: yes
  flexural_extent: many
  flexural_width: 1.2 mm
  shear_extent: few
  corrosion_extent: few
  carbonation_depth: 3.47 cm
studies:
  - structure/kashitani-identification.yaml
  - reliability/kashitani-safety.yaml
  - reliability/kashitani-ageing.yaml
  - solver: strengthening
    safety: reliability/kashitani-safety.yaml
    ageing: reliability/kashitani-ageing.yaml
    target_age: 75
    periods: [45]
