# Which bridges to visit first, from the items of the US National Bridge Inventory.
#
# A condition rating counts as about ten points of soundness for each step, so a 4 is near 40.
format: 2
id: nbi_screening
title: {en: Screening of bridges from NBI items, ja: NBIデータによる橋梁のスクリーニング}
notice:
  en: These rules are model-written and await an engineer's approval. They screen records; they do not replace an inspection or a load rating.
  ja: このルールはAIモデルが作成したもので、技術者の承認を受けていません。台帳に基づく一次選定であり、点検や耐荷力照査に代わるものではありません。

parts:
  bridge: {en: Bridge, ja: 橋梁全体}

verdict:
  source: Model-written, around FHWA's good (7-9), fair (5-6) and poor (0-4)
  classes:
    routine:
      label: {en: Routine inspection, ja: 定期点検の継続}
      meaning:
        en: The record shows good condition and no restriction of load.
        ja: 記録上、状態は良好で荷重制限もありません。
    maintain:
      label: {en: Maintain, ja: 予防保全}
      meaning:
        en: Plan preventive work, or settle an open question in the record.
        ja: 予防保全を計画するか、記録上の未確認事項を確認してください。
    repair:
      label: {en: Repair or strengthen, ja: 補修・補強}
      meaning:
        en: Condition or capacity is deficient. Visit early and plan the work.
        ja: 状態または耐荷力が不足しています。早期に現地を確認し、対策を計画してください。
    urgent:
      label: {en: Urgent review, ja: 緊急の確認}
      meaning:
        en: Safety may be in doubt. Check at once that the bridge is protected or closed.
        ja: 安全性に疑いがあります。応急措置や通行止めの状況を直ちに確認してください。
  needs:
    - label: {en: Condition ratings, ja: 状態評点}
      any_of:
        - [deck_rating, superstructure_rating, substructure_rating]
        - [rated_without_deck, superstructure_rating, substructure_rating]
        - [culvert_rating]
    - label: {en: Load rating, ja: 耐荷力の評価値}
      any_of: [[operating_rating], [inventory_rating]]
    - label: {en: Traffic status (item 41), ja: 供用状況（項目41）}
      any_of: [[traffic_status]]
    - label: {en: Scour (item 113), ja: 洗掘（項目113）}
      any_of: [[scour]]

actions:
  source: Patterns from Morikawa (1994), Part II, fig. 2.18; the three levels are model-written
  of:
    bridge: [load_carrying, durability]
  levels:
    good: {peak: 85, below: 45, above: 100}
    moderate: {peak: 55, below: 25, above: 25}
    bad: {peak: 25, below: 100, above: 45}
  patterns:
    no_action:
      label: {en: No action, ja: 問題なし}
      match: [good, good]
      severest_class: routine
    follow_up:
      label: {en: Follow up, ja: 追跡調査が必要}
      match: [moderate, moderate]
      severest_class: maintain
    protect:
      label: {en: Preventive work, ja: 予防保全が望ましい}
      match: [good, moderate]
      severest_class: maintain
    repair:
      label: {en: Repair, ja: 補修が必要}
      match: [good, bad]
      severest_class: repair
    strengthen:
      label: {en: Strengthen, ja: 補強が必要}
      match: [bad, good]
      severest_class: repair
    study_or_replace:
      label: {en: Detailed study or replacement, ja: 詳細調査（架替えを含む）が必要}
      match: [bad, bad]
