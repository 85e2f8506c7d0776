format: 1
cases:
  - name: A serious deck is urgent
    like: good
    given: {deck_rating: 3}
    expect: {class: urgent, fires: deck_serious}

  - name: A poor deck needs repair
    like: good
    given: {deck_rating: 4}
    expect: {class: repair, fires: deck_poor}

  - name: A fair deck needs maintenance
    like: good
    given: {deck_rating: 6}
    expect: {class: maintain, fires: deck_fair}

  - name: A serious superstructure is urgent
    like: good
    given: {superstructure_rating: 3}
    expect: {class: urgent, fires: superstructure_serious}

  - name: A poor superstructure needs repair
    like: good
    given: {superstructure_rating: 4}
    expect: {class: repair, fires: superstructure_poor}

  - name: A fair superstructure needs maintenance
    like: good
    given: {superstructure_rating: 6}
    expect: {class: maintain, fires: superstructure_fair}

  - name: A serious substructure is urgent
    like: good
    given: {substructure_rating: 3}
    expect: {class: urgent, fires: substructure_serious}

  - name: A poor substructure needs repair
    like: good
    given: {substructure_rating: 4}
    expect: {class: repair, fires: substructure_poor}

  - name: A fair substructure needs maintenance
    like: good
    given: {substructure_rating: 6}
    expect: {class: maintain, fires: substructure_fair}

  - name: A serious culvert is urgent
    like: culvert
    given: {culvert_rating: 3}
    expect: {class: urgent, fires: culvert_serious}

  - name: A poor culvert needs repair
    like: culvert
    given: {culvert_rating: 4}
    expect: {class: repair, fires: culvert_poor}

  - name: A fair culvert needs maintenance
    like: culvert
    given: {culvert_rating: 6}
    expect: {class: maintain, fires: culvert_fair}

  - name: Scour that has been found is urgent
    like: good
    given: {scour: unstable}
    expect: {class: urgent, fires: scoured}

  - name: A scour-critical foundation needs work
    like: good
    given: {scour: critical}
    expect: {class: repair, fires: scour_critical}

  - name: An unknown foundation over water is an open question
    like: good
    given: {scour: unevaluated}
    expect: {class: maintain, fires: scour_open}

  - name: A channel that threatens the bridge is urgent
    like: good
    each: {channel_rating: [3, 2]}
    expect: {class: urgent, fires: channel_failed}

  - name: Undermined banks need repair
    like: good
    given: {channel_rating: 4}
    expect: {class: repair, fires: channel_poor}

  - name: A closed bridge is in the severest class
    like: good
    given: {traffic_status: closed}
    expect: {class: urgent, fires: closed}

  - name: A shored bridge needs repair
    like: good
    given: {traffic_status: shored}
    expect: {class: repair, fires: shored}

  - name: A limit that is not in force is pointed out
    like: good
    given: {traffic_status: posting_recommended}
    expect: {class: repair, fires: posting_not_in_force}

  - name: A posted bridge needs strengthening
    like: good
    given: {traffic_status: posted}
    expect: {class: repair, fires: posted}

  - name: A speed restriction is followed up
    like: good
    given: {traffic_status: restricted}
    expect: {class: maintain, fires: restricted}

  - name: An open bridge rated for under 3 US tons is urgent
    like: good
    given: {operating_rating: 2.5 short_ton}
    expect: {class: urgent, fires: no_capacity}

  - name: A rating of half the standard truck needs strengthening
    like: good
    given: {operating_rating: 16}
    expect: {class: repair, fires: capacity_low}

  - name: A rating just under the standard truck is followed up
    like: good
    given: {operating_rating: 30}
    expect: {class: maintain, fires: capacity_short}

  - name: A light design under many trucks is followed up
    like: good
    given: {design_load: h15_or_less, daily_traffic: 8000}
    expect: {class: maintain, fires: light_design_heavy_traffic}

  - name: An unposted bridge that cannot carry legal loads is as status B
    like: good
    given: {posting_required: yes}
    each: {traffic_status: [open, restricted]}
    expect: {class: repair, fires: [unposted, posting_not_in_force], scores: {load_carrying: [35, 45]}}

  - name: Capacity below legal loads needs work, whatever the status
    given: {posting_required: yes}
    expect: {class: repair, fires: below_legal_loads}

  - name: A serious lowest rating is urgent
    given: {lowest_rating: 3}
    expect: {class: urgent, fires: lowest_serious}

  - name: Poor alone needs repair
    given: {bridge_condition: poor}
    expect: {class: repair, fires: condition_poor}

  - name: Fair alone needs maintenance
    given: {bridge_condition: fair}
    expect: {class: maintain, fires: condition_fair}

  - name: Good does not stand in for the ratings
    like: good
    given: {bridge_condition: good, lowest_rating: 8, substructure_rating: unknown}
    expect: {class: none}
