# Synthetic. What the town of `spansage serve --demo` has found so far this year.
# A member that is not named has no damage. `corrected` is an engineer's class in place of the rules'.
- bridge: S-006
  years_ago: 5
  decided: no
  damage:
    Mg01: {corrosion: c, coating: d, extent: local}
    Bh01: {corrosion: b, extent: local}
- bridge: S-006
  damage:
    Mg01: {corrosion: d, coating: e, extent: partial, growing: yes}
    Bh01: {corrosion: c, extent: partial, growing: yes}
    Ej01: {ponding: e, extent: local, growing: yes}
  notes:
    Mg01.corrosion: 主桁の端部で腐食が著しく、板厚が減少している。
- bridge: S-011
  damage:
    Mg01: {spalling: e, delamination: e, extent: partial, growing: yes}
    A1: {cracking: b, extent: local}
- bridge: S-016
  damage:
    Ds01: {spalling: d, extent: local}
- bridge: S-021
- bridge: S-026
  damage:
    Ra01: {coating: c, extent: partial}
- bridge: S-031
  damage:
    Ds01: {leakage: d, extent: partial}
    Ej01: {ponding: e, extent: local}
- bridge: S-036
  damage:
    Mg01: {corrosion: d, coating: e, extent: local}
  corrected: II
  reason: The loss is on a stiffener, far from the bearings. 減肉は支点から離れた補剛材のみ。
- bridge: S-041
  damage:
    Ff01: {scour: c, extent: partial}
  corrected: III
  reason: The river bed drops with every flood here. 出水のたびに河床が低下している。
- bridge: S-046
- bridge: S-051
  damage:
    Sw01: {cracking: c, leakage: d, extent: local}
- bridge: S-056
  damage:
    Mg01: {cracking: c, extent: partial}
    Ds01: {leakage: c, extent: local}
- bridge: S-061
  damage:
    Ds01: {delamination: e, extent: local}
    Ra01: {deformation: c, extent: local}
- bridge: S-066
  damage:
    Ff02: {scour: c, extent: partial}
  corrected: III
  reason: The footing is shallow, on the outside of a bend. 水衝部で、根入れが浅い。
- bridge: S-076
  damage:
    A2: {cracking: b, extent: local}
- bridge: S-081
  damage:
    Mg01: {corrosion: b, coating: d, extent: widespread}
- bridge: S-071
  damage:
    Ds01: {spalling: d, leakage: d, extent: partial}
  decided: no  # left for the visitor to confirm
