format: 1
cases:
  - name: The outlook falls with the ratings, built in 2020
    like: good
    given: {year_built: 2020}
    each: {deck_rating: [9, 7, 6, 4, 0], superstructure_rating: [9, 7, 6, 4, 0], substructure_rating: [9, 7, 6, 4, 0]}
    expect: {falls: outlook}

  - name: The outlook falls with the ratings, built in 2000
    like: good
    given: {year_built: 2000}
    each: {deck_rating: [9, 7, 6, 4, 0], superstructure_rating: [9, 7, 6, 4, 0], substructure_rating: [9, 7, 6, 4, 0]}
    expect: {falls: outlook}

  - name: The outlook falls with the ratings, built in 1970
    like: good
    given: {year_built: 1970}
    each: {deck_rating: [9, 7, 6, 4, 0], superstructure_rating: [9, 7, 6, 4, 0], substructure_rating: [9, 7, 6, 4, 0]}
    expect: {falls: outlook}

  - name: So it does without a deck, built in 2020
    like: good
    given: {deck_rating: unknown, has_deck: no, year_built: 2020}
    each: {superstructure_rating: [9, 7, 6, 4, 0], substructure_rating: [9, 7, 6, 4, 0]}
    expect: {falls: outlook}

  - name: So it does without a deck, built in 2000
    like: good
    given: {deck_rating: unknown, has_deck: no, year_built: 2000}
    each: {superstructure_rating: [9, 7, 6, 4, 0], substructure_rating: [9, 7, 6, 4, 0]}
    expect: {falls: outlook}

  - name: So it does without a deck, built in 1970
    like: good
    given: {deck_rating: unknown, has_deck: no, year_built: 1970}
    each: {superstructure_rating: [9, 7, 6, 4, 0], substructure_rating: [9, 7, 6, 4, 0]}
    expect: {falls: outlook}

  - name: So it does for a culvert, built in 2020
    like: culvert
    given: {year_built: 2020}
    each: {culvert_rating: [9, 7, 6, 4, 0]}
    expect: {falls: outlook}

  - name: So it does for a culvert, built in 2000
    like: culvert
    given: {year_built: 2000}
    each: {culvert_rating: [9, 7, 6, 4, 0]}
    expect: {falls: outlook}

  - name: So it does for a culvert, built in 1970
    like: culvert
    given: {year_built: 1970}
    each: {culvert_rating: [9, 7, 6, 4, 0]}
    expect: {falls: outlook}

  - name: A good culvert is not judged by the parts that it lacks
    like: culvert
    given: {has_deck: no, year_built: 1960}
    expect: {scores: {outlook: [75, 85]}}

  - name: Without the age, the ratings still give the outlook
    like: good
    given: {year_built: unknown}
    expect: {scores: {outlook: [75, 85]}}
