# What nbi_screening makes of the bridge's NBI record. `spansage batch` fills these facts from an
# NBI file, so that elements add to its alarms and never replace them.

facts:
  record_class:
    label: {en: Class of the NBI record, ja: NBIデータによる判定区分}
    ask: {en: "What class does nbi_screening give it?", ja: nbi_screeningによる判定区分はどれですか？}
    help: {en: "From its ratings, status, load rating and scour.", ja: 評点・供用状況・許容荷重・洗掘による区分です。}
    part: bridge
    choices:
      routine: {en: Routine inspection, ja: 定期点検の継続}
      maintain: {en: Maintain, ja: 予防保全}
      repair: {en: Repair or strengthen, ja: 補修・補強}
      urgent: {en: Urgent review, ja: 緊急の確認}
    optional: true

  record_score:
    label: {en: Score of the NBI record, ja: NBIデータによる評価点}
    ask: {en: "What serviceability does nbi_screening give it?", ja: nbi_screeningによる耐用性は何点ですか？}
    help: {en: It orders the bridges within a class., ja: 同じ判定区分の中での順位に用います。}
    part: bridge
    range: [0, 100]
    worse: lower
    optional: true
    terms:
      low: {label: {en: low, ja: 低い}, points: [[0, 1], [100, 0]]}
      high: {label: {en: high, ja: 高い}, points: [[0, 0], [100, 1]]}

  record_extent:
    label: {en: Extent of the NBI record, ja: NBIデータの充足状況}
    ask: {en: "Is the NBI record enough for a full verdict?", ja: NBIデータは判定に十分ですか？}
    help: {en: Leave it empty where there is no NBI record., ja: NBIデータがない場合は空欄にします。}
    part: bridge
    ordered: false
    choices:
      complete: {en: Complete, ja: 十分}
      not_concrete: {en: "Complete, but the main span is not concrete", ja: 十分だが主径間がコンクリートではない}
      incomplete: {en: Incomplete, ja: 不足}
    optional: true

  record_settled:
    label: {en: The NBI record leaves nothing open, ja: NBIデータに未確認事項がない}
    part: bridge
    type: yes_no
    worse: "no"

  record_suffices:
    label: {en: The NBI record gives a full verdict alone, ja: NBIデータのみで判定できる}
    part: bridge
    type: yes_no
    worse: "no"

goals:
  record:
    label: {en: NBI record, ja: NBIデータ}
    part: bridge
    tables:
      - id: record_as_scored
        label: {en: Score of the NBI record, ja: NBIデータによる評価点}
        because:
          en: The screening's score is carried over, so that a closed bridge keeps its place.
          ja: 通行止めの橋などの順位を保つため、スクリーニングの評価点を引き継ぎます。
        source: Model-written
        rules:
          - {if: {record_score: high}, then: {peak: 100, below: 10, above: 10}}
          - {if: {record_score: low}, then: {peak: 0, below: 10, above: 10}}

rules:
  - id: record_urgent
    if: {record_class: urgent}
    then: {verdict: urgent}
    because:
      en: The NBI record calls for urgent review.
      ja: NBIデータによる判定は「緊急の確認」です。
    source: Model-written

  - id: record_repair
    if: {record_class: repair}
    then: {verdict: poor}
    because:
      en: The NBI record calls for repair or strengthening.
      ja: NBIデータによる判定は「補修・補強」です。
    source: Model-written

  - id: record_maintain
    if: {record_class: maintain}
    then: {verdict: fair}
    because:
      en: The NBI record calls for maintenance.
      ja: NBIデータによる判定は「予防保全」です。
    source: Model-written

  - id: record_has_no_gap
    if: {any: [{record_extent: {known: no}}, {record_extent: [complete, not_concrete]}]}
    then: {set: {record_settled: yes}}
    because:
      en: Elements alone are judged as such, but they cannot fill a gap in an NBI record.
      ja: 部材別点検のみの場合はその範囲で判定しますが、NBIデータの不足を部材別点検で補うことはできません。
    source: Model-written

  - id: record_is_complete
    if: {record_extent: complete}
    then: {set: {record_suffices: yes}}
    because:
      en: A bridge without elements keeps the verdict of its NBI record.
      ja: 部材別点検のない橋は、NBIデータによる判定をそのまま用います。
    source: Model-written
