# A pier of the Hanshin Expressway's Kobe route, whose damage in 1995 was of rank A.
# Across the bridge, the paper found P(A) to be about 0.9 by both moment and displacement.
solver: seismic
title: {en: Pier P-2 of Kaneyoshi et al., ja: 金好らの橋脚P-2}
assumed:
  - en: >-
      The section curve is ours, since the paper's figure was not to hand: yield under 0.35 g, an
      ultimate moment 1.25 times that, and a curvature ductility of 8. So are the sizes of the cap
      and footing.
    ja: M-φ関係は論文の図を参照できないため仮定しました（降伏震度0.35、終局モーメントは降伏の1.25倍、曲率じん性率8）。梁とフーチングの寸法も仮定です。
  - en: The bearing is allowed 0.4 of the deck's weight and yields at 1.7 times that. The limits of the restrainer and seat are ours.
    ja: 支承の許容耐力は上部工重量の0.4倍、降伏耐力はその1.7倍としました。桁間連結装置と桁かかり長の境界値も仮定です。
  - en: The motion is synthetic, with the peak of the 1995 JMA Kobe record. It is not that record, which the paper used.
    ja: 地震動は1995年神戸海洋気象台の記録と最大加速度を合わせた模擬波で、論文が用いた記録そのものではありません。

pier:
  # Kaneyoshi et al., table 2.
  height: 10.0 m
  diameter: 2.7 m
  deck_weight: 616 tf
  cap_weight: 268 tf
  footing_weight: 423 tf
  sway_spring: 472000 tf/m
  rocking_spring: 6630000 tf*m/rad
  # Assumed.
  cap_depth: 2.5 m
  footing_depth: 2.5 m
  footing_width: 9 m
  column:  # curvatures in 1/m
    cracking: {moment: 755 tf*m, curvature: 1.07e-4}
    yield: {moment: 4180 tf*m, curvature: 1.43e-3}
    ultimate: {moment: 5230 tf*m, curvature: 1.14e-2}

bearing: {allowable_force: 246 tf, yield_force: 419 tf}

limits:  # the movement of the girder's end at which states C, B and A begin
  restrainer: [100 mm, 250 mm, 400 mm]
  seat: [250 mm, 500 mm, 750 mm]

transverse:
  motion:
    synthetic: {ground_period: 0.5 s, strong_duration: 8 s}
    peak: 818 gal

longitudinal:
  motion:
    synthetic: {ground_period: 0.5 s, strong_duration: 8 s}
    peak: 617 gal
  interactions:  # each starts once its cause is more likely than not to be in state A
    - {when: bearing, affects: pier, paper: P-2}  # or "fit: yes", from a second analysis
    - {when: bearing, affects: restrainer, paper: P-2}
    - {when: bearing, affects: seat, paper: P-2}
    - {when: pier, affects: restrainer, paper: P-2}
    - {when: restrainer, affects: seat, paper: P-2}
