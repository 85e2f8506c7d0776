# A case whose studies add advice on planning: spansage diagnose --example planned_span
format: 1
id: Synthetic span with forecasts
facts:
  year_built: 1973
  inspection_year: 2024
  environment: salt
  girder_crack_grade: c
studies: [hazard.yaml, fault_tree.yaml, girder_interval.yaml]
