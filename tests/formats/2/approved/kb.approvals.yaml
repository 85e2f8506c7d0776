# Written by `spansage approve`, and by the Approval page. Do not edit it.
# An approval stands for as long as the rules have the meaning whose hash it records.
format: 1

reviews:
  - part: cracking
    by: Chief engineer
    at: "2026-12-24T20:19:16+00:00"
    remark: First day
    entries: "0a6d0d33ea74 4503a1b5ca13 68b4ba356c08 bf35baece2fd eef22ef7e464 fe973da2b56b"

  - part: durability
    by: Chief engineer
    at: "2026-12-24T20:19:19+00:00"
    entries: "06e4fc9ed168"

  - part: other verdict
    by: Chief engineer
    at: "2026-12-24T20:19:19+00:00"
    entries: "8c053122348d"

  - part: other settings
    by: Chief engineer
    at: "2026-12-24T20:19:19+00:00"
    entries: "7e35de879405 dec2fe79cccd"

approvals:
  - by: Chief engineer
    at: "2026-12-24T20:19:19+00:00"
    remark: A synthetic approval
    version: "34d7642c609f82f956a95bf3d76356caacdcc458edcdae0914bd2bd8b45f7683"
    meaning: "361b99c19205716722fe9b3a47eb99fa84b005512005a37c7ab5622d5f640b41"
