format: 2
facts: {shear_extent: few, shear_width: 0.5}
failed_studies: [{name: load test, solver: safety, cause: no deck}]
