# What follows from the year of building.
format: 1
cases:
  - name: The age is counted to the inspection
    given: {year_built: S40, inspection_year: 2025}
    expect: {facts: {age: 60}}

  - name: A bridge built before 1940 follows the 1926 code
    each: {year_built: [1939, 1900]}
    expect: {facts: {design_code: 1926}}

  - name: A bridge built from 1940 to 1956 follows the 1939 code
    each: {year_built: [1956, 1940]}
    expect: {facts: {design_code: 1939}}

  - name: A bridge built from 1957 to 1973 follows the 1956 code
    each: {year_built: [1973, 1957]}
    expect: {facts: {design_code: 1956}}

  - name: A bridge built from 1974 to 1994 follows the 1973 code
    each: {year_built: [1994, 1974]}
    expect: {facts: {design_code: 1973}}

  - name: A bridge built since 1995 follows the 1994 code
    each: {year_built: [2020, 1995]}
    expect: {facts: {design_code: 1994}}

  - name: An older code on the drawings stands, whatever the year of building
    given: {year_built: 1975, design_code: 1956}
    expect: {facts: {design_code: 1956}}
