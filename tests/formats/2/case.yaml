format: 2
id: Synthetic frame
kb: rules
facts: {bays: 1}
members:
  - {type: beam, id: B1, facts: {sound: yes}}
  - {type: post, id: P1, facts: {rot: c, tilt: a}}
