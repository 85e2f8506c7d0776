format: 1
id: detail
title: Detailed beams
parts: {site: Site, beam: Beam}
facts:
  traffic: {ask: Traffic?, part: site, choices: [light, heavy], optional: true}
  cracked: {ask: Cracked?, part: beam, type: yes_no}
  width: {ask: Width?, part: beam, unit: mm, range: [0, 10], worse: higher}
goals:
  beam_wear:
    part: beam
    tables:
      - id: traffic
        rules:
          - {if: {traffic: light}, then: {peak: 90, below: 20, above: 20}}
          - {if: {traffic: heavy}, then: {peak: 60, below: 20, above: 20}}
rules:
  - {id: measure, if: {cracked: yes}, then: {ask: [width]}}
  - {id: wide, if: {width: {at_least: 1}}, then: {verdict: bad}}
