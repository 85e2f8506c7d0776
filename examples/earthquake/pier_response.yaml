solver: pier_response
title: {en: "Pier P-1 of Kaneyoshi et al., across the bridge", ja: 金好らの橋脚P-1（橋軸直角方向）}
assumed:
  - en: >-
      The section curve is ours, since the paper's figure was not to hand: yield under 0.35 g, an
      ultimate moment 1.25 times that, and a curvature ductility of 8. So are the sizes of the cap
      and footing.
    ja: M-φ関係は論文の図を参照できないため仮定しました（降伏震度0.35、終局モーメントは降伏の1.25倍、曲率じん性率8）。梁とフーチングの寸法も仮定です。
  - en: The motion is synthetic, with the peak of the 1995 JMA Kobe record. It is not that record, which the paper used.
    ja: 地震動は1995年神戸海洋気象台の記録と最大加速度を合わせた模擬波で、論文が用いた記録そのものではありません。

motion:
  synthetic: {ground_period: 0.5 s, strong_duration: 8 s}
  peak: 818 gal

pier:
  # Kaneyoshi et al., table 2.
  height: 10.5 m
  diameter: 3.3 m
  deck_weight: 623 tf
  cap_weight: 267 tf
  footing_weight: 545 tf
  sway_spring: 397000 tf/m
  rocking_spring: 9380000 tf*m/rad
  # Assumed.
  cap_depth: 2.5 m
  footing_depth: 2.5 m
  footing_width: 9 m
  column:  # curvatures in 1/m
    cracking: {moment: 1200 tf*m, curvature: 7.7e-5}
    yield: {moment: 4550 tf*m, curvature: 1.17e-3}
    ultimate: {moment: 5690 tf*m, curvature: 9.4e-3}

bearing: {allowable_force: 249 tf, yield_force: 424 tf}
# Or one of:
# bearing: {type: fuse, breaking_force: 144 tf, friction: 0.1}
# bearing: {type: isolation, yield_force: 75 tf, stiffness: 4000 tf/m, post_yield_stiffness: 620 tf/m}
# jacket: {strength: 1.3, stiffness: 1.3, ductility: 2}
