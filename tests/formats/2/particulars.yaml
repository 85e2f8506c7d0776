format: 2
kb: remarks
particulars: {name: 架空橋, route: 町道1号線, owner_id: "007", latitude: 36.01, inspected_on: "2025-06-01"}
members:
  - {type: roof, id: R1, facts: {leak: flood}}
