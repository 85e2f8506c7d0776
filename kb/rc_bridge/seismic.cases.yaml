# The facts here stand for what a study would supply.
format: 1
cases:
  - name: Without a study, earthquake resistance is unknown even for a sound span
    like: sound
    expect:
      scores: {seismic_resistance: unknown}
      silent: [plan_seismic_retrofit, complete_seismic_study]

  - name: A whole study that finds little risk shows good resistance
    id: resists_earthquakes
    like: sound
    given: {seismic_severe_probability: 0.005, seismic_limit_passed: no, seismic_study_partial: no}
    expect: {scores: {seismic_resistance: [75, 100]}, silent: plan_seismic_retrofit}

  - name: Likelier damage always scores lower
    like: resists_earthquakes
    each: {seismic_severe_probability: [0.005, 0.05, 0.15, 0.3, 0.9]}
    expect: {falls: seismic_resistance}

  - name: Poor earthquake resistance calls for a retrofit, and leaves the class alone
    like: resists_earthquakes
    given: {seismic_severe_probability: 0.9}
    expect:
      class: I
      scores: {seismic_resistance: [0, 30], serviceability: [75, 100]}
      advice: plan_seismic_retrofit

  - name: A history that passes its limit outweighs a low probability
    like: resists_earthquakes
    given: {seismic_limit_passed: yes}
    expect: {scores: {seismic_resistance: [0, 30]}, advice: plan_seismic_retrofit}

  - name: A partial study cannot show good resistance
    like: resists_earthquakes
    given: {seismic_study_partial: yes}
    expect: {scores: {seismic_resistance: [40, 60]}, advice: complete_seismic_study}

  - name: A jacket with a fuse gets the cautions of both
    given: {seismic_best_retrofit: both, seismic_retrofitted_probability: 0.02}
    expect:
      advice: [jacket_the_pier, fit_fuse_bearings]
      silent: [isolate_the_deck, seismic_risk_remains]

  - name: The best retrofit may still not be enough
    given: {seismic_best_retrofit: isolation, seismic_retrofitted_probability: 0.3}
    expect: {advice: [isolate_the_deck, seismic_risk_remains]}
