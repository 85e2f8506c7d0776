# Section forces in the old Kashitani bridge as designed, under its own weight and a 20 tf truck.
solver: grillage
title: {en: Old Kashitani bridge as designed, ja: 旧樫谷橋（設計剛性）}
deck: kashitani-deck.yaml
truck: {weight: 20 tf}
loads:
  - name: Truck over A
    trucks: {offset: -1.6 m, at: 6.55 m, weight: 20 tf}
influence:
  - {effect: moment, girder: A, at: 6.55 m}
  - {effect: shear, girder: B, at: 0}
