# What the maintenance cycle calls for, and when. docs/cycle.md explains each key.
# Any knowledge base that leaves out one of these four parts follows the one here.

maintenance:
  periods:
    inspection_years: 5
    repair_years: 5
    planning_years: 15
    because:
      en: >-
        A close visual inspection is due every five years, and damage should be dealt with before
        the next one. Strengthening or replacement takes many years to plan and fund.
      ja: >-
        近接目視による点検は5年に1回行い、損傷には次回の点検までに措置を講じます。補強や架替えは、計画と予算の確保に長い年数を要します。
    source: {en: "The inspection interval is statutory in Japan (MLIT, 2014); the others are model-written", ja: 点検間隔は法定（国土交通省、2014）。その他はAIモデルが作成}

  limit:
    fact: safety_index
    below: 2.080865204668481  # √4.33
    because:
      en: A girder whose tested safety index is below its limit should not carry the full load.
      ja: 試験による安全性指標が限界値を下回る主桁には、荷重の制限が必要です。
    source: {en: "Limit from Morikawa (1994), Part I, eq. 5.37; the weight limit is model-written", ja: 限界値：森川（1994） 第1編 式5.37。重量制限はAIモデルが作成}

  work:
    damage: [repair, strengthening, replacement]
    capacity: [strengthening, replacement]
    restriction: [restriction]
    because:
      en: A repair mends damage, but adds no capacity.
      ja: 補修は損傷を直しますが、耐荷力は向上しません。
    source: model-written

  tests:
    screening: carbonation_depth
    due_age: test_due_age
    measurement: stiffness_loss
    updated_life: updated_life
    limit_age: updated_limit_age
    plan_outlook: strengthening_outlook
    plan_age: strengthening_age
    best_interval: best_inspection_interval
    solvers: [identification, safety, ageing]
    forecasts: [forecast_beta, forecast_life, test_due_age]
    results: [stiffness_loss, concrete_strength, safety_index, updated_limit_age]
    because:
      en: >-
        Carbonation gives a forecast, which dates the load test. The load test gives the safety
        index, which updates the forecast and dates the strengthening.
      ja: >-
        中性化による予測から載荷試験の時期を定め、載荷試験による安全性指標で予測を更新して、補強の時期を定めます。
    source: {en: "Morikawa (1994), Part II, §3.5", ja: 森川（1994） 第2編 §3.5}
