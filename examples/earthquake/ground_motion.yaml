# For a real record, write "record: FILE" in place of "synthetic", and "component: NS" if the file
# has several. Leave out "peak" to keep it as it was recorded.
solver: ground_motion
title: {en: A synthetic motion of 818 gal, ja: 最大加速度818 galの模擬地震動}
synthetic: {ground_period: 0.5 s, strong_duration: 8 s}
peak: 818 gal
seed: 0
