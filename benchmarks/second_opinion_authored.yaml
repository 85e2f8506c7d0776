# The numbers of road_bridge as they were written, before any was fitted. second_opinion.py starts
# each fold from these. A table's peaks are in the order of its rules.
peaks:
  reported_damage.wording: [84, 74, 52, 44, 28]
  reported_damage.unnamed_damage: [96, 80, 64, 44]
  structural_damage.cracking: [96, 84, 78, 72, 68, 62, 56, 56, 46, 33, 33, 28, 18]
  structural_damage.crack_width: [84, 78, 72, 68, 62, 56, 56, 46, 33]
  structural_damage.slab_cracking: [96, 84, 78, 72, 68, 62, 56, 54, 44, 33, 33, 24, 14]
  structural_damage.deformation: [96, 76, 68, 60, 33, 28, 18]
  support_damage.scour: [96, 62, 52, 42, 28, 22, 10]
  material_loss.corrosion: [96, 80, 72, 66, 66, 60, 52, 42, 32, 26, 28, 22, 14]
  material_loss.spalling: [96, 72, 64, 56, 58, 46, 33, 28, 22, 14]
  material_loss.delamination: [96, 62, 50, 36]
  protection_loss.leakage: [96, 76, 68, 62, 66, 58, 48, 46, 33, 30]
  protection_loss.other: [96, 68, 62, 56]
  protection_loss.ponding: [96, 68, 62, 56]
thresholds:
  reported_on_the_deck: 40
  reported_corrosion: 60
  reported_on_a_fitting: 25
  reported_damage_found: 75
  support_badly_damaged: 30
