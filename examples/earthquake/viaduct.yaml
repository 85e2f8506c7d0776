# A made-up span in sound condition on pier P-1. Its study supplies the seismic facts.
id: viaduct
facts:
  girder_cracks: no
  girder_defects: no
  girder_sag: none
  settlement: none
  bearing_condition: sound
  slab_cracks: no
  slab_defects: no
studies: [retrofit.yaml]
