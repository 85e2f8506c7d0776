# What a vibration test of the old Kashitani bridge should show, and where it would see damage.
solver: modes
title: {en: Old Kashitani bridge as designed, ja: 旧樫谷橋（設計剛性）}
deck: kashitani-deck.yaml
count: 5
synthesis: 50%
