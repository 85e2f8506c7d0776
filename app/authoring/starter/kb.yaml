# A knowledge base to change into your own. Any other YAML file in this folder may hold more
# facts, goals and rules. Any text may be one language, or {en: ..., ja: ...}.
format: 1
id: starter
title: {en: Cracked concrete, ja: コンクリートのひびわれ}
notice:  # printed on every result; `spansage approve` adds the name of the engineer who approves
  en: These rules are a model-written example, not engineering advice.
  ja: このルールはAIモデルが作成した例であり、技術的な助言ではありません。

# The classes, mildest first. The mildest is given only once every open question is answered.
verdict:
  classes:
    I: {label: {en: Sound, ja: 健全}}
    II: {label: {en: Preventive maintenance, ja: 予防保全段階}}
    III: {label: {en: Early action, ja: 早期措置段階}}

# What is asked.
facts:
  crack_width:
    label: {en: Crack width, ja: ひびわれ幅}
    ask: {en: "How wide is the widest crack?", ja: 最大のひびわれ幅はいくらですか？}
    unit: mm
    range: [0, 50]
    worse: higher
    terms:  # [value, degree] points, joined by lines and level beyond the ends
      fine: [[0.1, 1], [0.5, 0]]
      wide: [[0.1, 0], [0.5, 1]]

  leakage:
    label: {en: Leakage, ja: 漏水}
    ask: {en: "What comes through the cracks?", ja: ひびわれからの漏水はありますか？}
    choices:  # from best to worst
      dry: {en: Nothing, ja: なし}
      wet: {en: Water or lime, ja: 漏水・遊離石灰}
      rusty: {en: Rust, ja: さび汁}

# What is judged, as soundness from 0 (danger) to 100 (safe).
goals:
  cracking:
    label: {en: Cracking, ja: ひびわれ}
    tables:
      - id: width_and_leakage
        source: Model-written example
        # Soundness is about `peak`, and surely within `below` under it and `above` over it.
        rules:
          - {if: {crack_width: fine, leakage: dry}, then: {peak: 90, below: 25, above: 10}}
          - {if: {crack_width: fine, leakage: wet}, then: {peak: 65, below: 25, above: 25}}
          - {if: {crack_width: fine, leakage: rusty}, then: {peak: 45, below: 25, above: 25}}
          - {if: {crack_width: wide, leakage: dry}, then: {peak: 55, below: 25, above: 25}}
          - {if: {crack_width: wide, leakage: wet}, then: {peak: 40, below: 25, above: 25}}
          - {if: {crack_width: wide, leakage: rusty}, then: {peak: 20, below: 20, above: 25}}

  durability:
    label: {en: Durability, ja: 耐久性}
    from:  # the goals that this one rests on
      cracking: {influence: high, reliability: high}

# Crisp steps that raise the class, give advice, open questions or derive facts.
rules:
  - id: cracked
    if: {cracking: {weakest_below: 70}}  # some table under the goal peaks below 70
    then: {verdict: II}
    because: {en: The cracks will grow if they are left., ja: 放置するとひびわれが進行します。}
    source: Model-written example

  - id: bars_rusting
    if: {leakage: {at_least: rusty}}
    then:
      verdict: III
      advise: {en: Expose and measure the bars., ja: はつり調査で鉄筋を確認してください。}
    because: {en: Rust shows that the bars are corroding., ja: さび汁は鉄筋の腐食を示します。}
    source: Model-written example
