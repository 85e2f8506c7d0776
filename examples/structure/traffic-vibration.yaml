# Frequencies and damping with no force measured. The record is synthetic: modes at 3.2 Hz with
# 1.5% damping and 8.7 Hz with 2%, under random load.
solver: modal_extraction
title: {en: Vibration under traffic (synthetic), ja: 交通振動の計測（模擬データ）}
records: traffic-vibration.csv
sampling_rate: 25 Hz
assumed:
  - {en: The record is synthetic., ja: 計測記録は模擬データです。}
