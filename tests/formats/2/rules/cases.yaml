format: 2
cases:
  - name: Wide rot governs
    given: {bays: 1}
    members:
      - {type: beam, id: B1, facts: {rot: e, extent: wide}}
    expect: {class: bad, members: {B1: bad}, governs: B1}
