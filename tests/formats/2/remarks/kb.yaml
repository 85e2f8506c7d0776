# Synthetic rules with pictures, fixed numbers, a vocabulary and a calibration.
format: 2
id: shed
verdict:
  classes: {good: {}, poor: {}}
members:
  types: {roof: {label: Roof}}
facts:
  leak:
    of: [roof]
    ask: Does it leak?
    choices: [none, drip, flood]
    picture: leak.svg
    pictures: {flood: leak.svg}
goals:
  dryness:
    of: [roof]
    tables:
      - id: leaks
        rules:
          - {if: {leak: none}, then: {peak: 90, below: 10, above: 10}}
          - {if: {leak: drip}, then: {peak: 60, below: 10, above: 10}}
          - {if: {leak: flood}, then: {peak: 20, below: 10, above: 10}, fixed: yes}
rules:
  - {id: soaked, if: {dryness: {weakest_below: 40}}, then: {verdict: poor}, fixed: yes}
remarks:
  settings: {unnamed_member: roof, unnamed_damage: leak}
  members:
    roof: {words: [屋根]}
  damage:
    leak: {words: ["(浸|漏)水"], grades: [drip, drip, flood, flood]}
  degrees:
    severe: [ひどい]
  examples:
    - {text: 屋根にひどい漏水, finds: [roof leak flood]}
calibration: {severe_from: poor, intercept: -1, margin: 0.1}
