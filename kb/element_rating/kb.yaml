# The deck and superstructure ratings that an element inspection points to.
#
# Soundness is ten times the NBI rating, so a rule's `peak: 60` reads "about a 6". The inspector's
# own ratings are not facts here: nothing in this folder can read what it predicts.
format: 1
id: element_rating
title: {en: Ratings from element inspections, ja: 部材別点検に基づく健全度評点}
notice:
  en: These rules are model-written and await an engineer's approval. They judge only the deck and superstructure.
  ja: このルールはAIモデルが作成したもので、技術者の承認を受けていません。評価の対象は床版と上部構造のみです。

parts:
  bridge: {en: Bridge and traffic, ja: 橋梁全体・交通}
  deck: {en: Deck, ja: 床版}
  superstructure: {en: Superstructure, ja: 上部構造}

verdict:
  source: FHWA's good (7-9), fair (5-6) and poor (0-4), from secondary sources
  classes:
    good:
      label: {en: Good, ja: 良好}
      meaning:
        en: The deck and superstructure have no more than some minor defects.
        ja: 床版と上部構造の損傷は、一部の軽微なものに限られます。
    fair:
      label: {en: Fair, ja: 普通}
      meaning:
        en: There are widespread minor defects or some moderate ones. Strength is not affected.
        ja: 広範囲の軽微な損傷、または一部に中程度の損傷があります。耐荷力への影響はありません。
    poor:
      label: {en: Poor, ja: 不良}
      meaning:
        en: Defects may affect strength or performance.
        ja: 損傷が耐荷力や性能に影響しているおそれがあります。
  needs:
    - label: {en: Deck elements, ja: 床版の部材別点検結果}
      any_of: [[deck_cs2, deck_cs3, deck_cs4]]
    - label: {en: Superstructure elements, ja: 上部構造の部材別点検結果}
      any_of: [[superstructure_cs2, superstructure_cs3, superstructure_cs4]]
