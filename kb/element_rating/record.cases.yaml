format: 1
cases:
  - name: Sound elements do not lift an urgent record
    like: young
    given: {record_class: urgent}
    expect: {class: urgent, fires: record_urgent}

  - name: A record that calls for repair is poor
    like: young
    given: {record_class: repair}
    expect: {class: poor, fires: record_repair}

  - name: A record that calls for maintenance is fair
    like: young
    given: {record_class: maintain}
    expect: {class: fair, fires: record_maintain}

  - name: A routine record does not lift severe elements
    like: young
    given: {record_class: routine, record_extent: complete, deck_cs4: 1}
    expect: {class: poor}

  - name: Sound elements do not fill a gap in the record
    like: young
    given: {record_extent: incomplete}
    expect: {class: none}

  - name: A complete record needs no elements
    given: {record_class: routine, record_extent: complete}
    expect: {class: good, fires: [record_is_complete, record_has_no_gap]}

  - name: The record of a steel bridge is not enough alone
    given: {record_class: routine, record_extent: not_concrete}
    expect: {class: none}

  - name: The record's score is carried over
    each: {record_score: [90, 50, 10]}
    expect: {falls: record}
