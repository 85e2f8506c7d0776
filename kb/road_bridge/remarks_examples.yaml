# Tests of the vocabulary, which `spansage test` runs. The texts are synthetic.
# `finds` lists every member and damage that must be found, as "member fact", and then any
# grade, degree, qualifier or size that it must have.

remarks:
  examples:
    # Lists, headings and spellings
    - {text: 主桁・橋台にひびわれ, finds: [girder cracking c, abutment cracking c]}
    - {text: 横桁にウキ及びはく離、橋脚に洗堀あり。, finds: [cross_beam delamination, cross_beam spalling c, pier scour c]}
    - {text: 床　板にﾋﾋﾞ割れとｴﾌﾛが出ている, finds: [slab slab_cracking, slab leakage d]}
    - text: "【橋脚】\n柱の根元に鉄筋が露出している。\n【支承】\n錆が激しい。"
      finds: [pier spalling d, bearing corrosion d severe]
    - {text: 剥離が橋脚に認められた。, finds: [pier spalling]}
    - {text: 橋脚のフーチングが露出している。, finds: [foundation scour c]}
    - {text: 支承付近の主桁に減肉がある。, finds: [girder corrosion d]}
    - {text: 横桁にジョイントからの漏水による錆がある。, finds: [cross_beam leakage, cross_beam corrosion]}

    # Damage that is denied, repaired or only feared is not a finding
    - {text: 橋脚に傾斜や洗掘は認められません。, finds: []}
    - {text: 橋脚にひび割れ、横桁に漏水はない。, finds: [pier cracking]}
    - {text: 側壁に錆汁を伴わないひび割れがある。, finds: [wall cracking]}
    - {text: 側壁のひび割れからの漏水は認められない。, finds: [wall cracking]}
    - {text: 横桁の腐食は板厚減少には至っていない。, finds: [cross_beam corrosion c]}
    - {text: 橋脚の剥離は修復済である。, finds: []}
    - {text: 橋脚の剥離は補修されていない。, finds: [pier spalling]}
    - {text: 橋脚の剥離は一部補修済である。, finds: [pier spalling]}
    - {text: 腐食が進行すると、主桁が破断するおそれがある。, finds: []}
    - {text: 横桁の腐食が激しく、破断の恐れがある。, finds: [cross_beam corrosion d severe]}
    - {text: 橋脚の洗掘は通行に支障ない。, finds: [pier scour]}
    - {text: 異常なし（沈下、傾斜など）, finds: []}

    # Damage that only seems to be denied, repaired or feared
    - {text: 主桁の破断がないとは言えない。, finds: [girder rupture]}
    - {text: 主桁の腐食は軽微とは言えない。, finds: [girder corrosion c plain]}
    - {text: 橋脚の洗掘は無視できない。, finds: [pier scour]}
    - {text: 主桁の破断の詳細は確認できない。, finds: [girder rupture]}
    - {text: 主桁：破断　床版：異常なし, finds: [girder rupture]}
    - {text: 主桁破断・支承異常なし, finds: [girder rupture]}
    - {text: 主桁に著しい腐食　下部工　特になし, finds: [girder corrosion d]}
    - {text: 主桁に破断、高欄は交換済み, finds: [girder rupture]}
    - {text: 主桁に幅1.5mmのひびわれ、漏水なし, finds: [girder cracking d]}
    - {text: 橋脚 洗掘（大）, finds: [pier scour e marked]}
    - {text: 主桁のひびわれ、床版の漏水なし, finds: []}
    - {text: 橋脚洗掘(著しい)、傾斜なし, finds: [pier scour e]}
    - {text: 主桁　破断　有　漏水　無, finds: [girder rupture]}
    - {text: 洗掘の有無：有（著しい）、沈下：無, finds: [foundation scour e]}
    - {text: 床版ひびわれは補修済だが再劣化, finds: [slab slab_cracking, slab repair_damage]}
    - {text: 主桁の鉄筋露出は補修済みだが再発している。, finds: [girder spalling d]}
    - {text: 主桁の著しい腐食は補修済であるが、再び進行している。, finds: [girder corrosion d growing=yes]}
    - {text: 主桁の腐食は補修済で、再発はない。, finds: []}
    - {text: 出水時に橋脚が著しく洗掘された。, finds: [pier scour e]}

    # Grave damage in plain words, and grades that are written out
    - {text: 落橋している。, finds: [superstructure rupture]}
    - {text: 主桁が支承から脱落している。, finds: [girder rupture]}
    - {text: PC鋼材の破断, finds: [superstructure rupture]}
    - {text: 破断：主桁, finds: [girder rupture]}
    - {text: 床版に穴が開いている。, finds: [slab fallout]}
    - {text: 床版ﾇｹｵﾁ, finds: [slab fallout]}
    - {text: 支承が機能していない。, finds: [bearing bearing_function]}
    - {text: 主桁 腐食(e)、床版ひびわれ-d, finds: [girder corrosion e, slab slab_cracking d]}

    # Degree, extent, growth and size
    - {text: 橋脚の全面に著しい鉄筋露出, finds: [pier spalling e severe extent=widespread]}
    - {text: 橋脚に幅0.1～0.45mmのクラック, finds: [pier cracking d 0.45mm]}
    - {text: 橋脚にひび割れ（長さ80mm、幅0.1mm）, finds: [pier cracking b 0.1mm]}
    - {text: 伸縮継手に3cmの段差, finds: [joint unevenness e 30mm]}
    - {text: 橋脚のひび割れは大きくない。, finds: [pier cracking c plain]}
    - {text: 橋脚の洗掘が昨年より拡大している。, finds: [pier scour growing=yes]}
    - {text: 橋脚にうきがある。著しい進行はない。, finds: [pier delamination plain growing=no]}
    - {text: 橋脚にうきがある。損傷は軽微で局所的。, finds: [pier delamination slight extent=local]}
    - {text: 側壁に0.6mmの斜めひび割れ, finds: [wall cracking d 0.6mm]}
    - {text: 橋脚の洗掘の拡大と剥離を確認した。, finds: [pier scour growing=yes, pier spalling]}
    - {text: 橋脚の洗掘の拡大や傾斜はない。, finds: [pier scour growing=no]}
    - {text: 桁端部に孔食, finds: [girder corrosion e at_support=yes]}

    # A word means what its member, piece or material makes it
    - {text: 主桁に亀裂, facts: {material: steel}, finds: [girder steel_crack e]}
    - {text: 主桁に亀裂, facts: {material: rc}, finds: [girder cracking]}
    - {text: 主桁の塗装が剥がれている。, finds: [girder coating]}
    - {text: 横桁のボルトが脱落, finds: [cross_beam loose_bolts]}
    - {text: 伸縮装置の止水材が破断, finds: [joint other]}
    - {text: 床版の鉄筋が腐食し、断面が減少している。, finds: [slab spalling e]}

    # Damage is kept when its member or its kind is not named
    - {text: 鉄筋露出あり, finds: [unnamed spalling d]}
    - {text: 下部工の傷みがひどい。, finds: [substructure unnamed_damage severe]}
    - {text: 洗掘が顕著, finds: [foundation scour e]}

    # A verdict is not evidence
    - {text: 判定Ⅲ。早期に大規模な補修が必要である。, finds: []}
    - {text: 橋脚のひび割れは全面的な補修が望ましい（Ⅲ）。, finds: [pier cracking c plain]}
