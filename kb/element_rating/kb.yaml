# The ratings that an element inspection points to.
#
# Soundness is ten times the NBI rating, so a rule's `peak: 60` reads "about a 6". The inspector's
# own ratings can raise the class (record.yaml), but no member's goal reads what it predicts.
format: 1
id: element_rating
title: {en: Ratings from element inspections, ja: 部材別点検に基づく健全度評点}
notice:
  en: These rules are model-written and await an engineer's approval. They do not judge joints, railings or coatings.
  ja: このルールはAIモデルが作成したもので、技術者の承認を受けていません。伸縮装置・防護柵・塗装は評価の対象外です。

parts:
  bridge: {en: Bridge and traffic, ja: 橋梁全体・交通}
  deck: {en: Deck, ja: 床版}
  superstructure: {en: Superstructure, ja: 上部構造}
  substructure: {en: Substructure, ja: 下部構造}
  culvert: {en: Culvert, ja: カルバート}
  bearing: {en: Bearings, ja: 支承}

verdict:
  source: FHWA's good (7-9), fair (5-6) and poor (0-4), from secondary sources; urgent is model-written
  classes:
    good:
      label: {en: Good, ja: 良好}
      meaning:
        en: The members on record have no more than some minor defects.
        ja: 記録のある部材の損傷は、一部の軽微なものに限られます。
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
    urgent:
      label: {en: Urgent review, ja: 緊急の確認}
      meaning:
        en: Safety may be in doubt. Check at once that the bridge is protected or closed.
        ja: 安全性に疑いがあります。応急措置や通行止めの状況を直ちに確認してください。
  needs:
    - label: {en: "The NBI record's material, ratings, status or scour", ja: NBIデータの材料・評点・供用状況・洗掘のいずれか}
      any_of: [[record_settled]]
    - label: {en: Deck elements, ja: 床版の部材別点検結果}
      any_of: [[deck_cs2, deck_cs3, deck_cs4], [culvert_cs2, culvert_cs3, culvert_cs4], [record_suffices]]
    - label: {en: Superstructure elements, ja: 上部構造の部材別点検結果}
      any_of:
        - [superstructure_cs2, superstructure_cs3, superstructure_cs4]
        - [culvert_cs2, culvert_cs3, culvert_cs4]
        - [record_suffices]
