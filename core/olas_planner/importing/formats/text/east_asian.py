"""Telling Chinese, Japanese and Korean code pages apart, even by one supplier's name.

Bytes that are valid in one are mostly valid in the others too, but there they give rare characters.
"""

from __future__ import annotations

import re
from contextlib import suppress
from functools import lru_cache

CERTAIN, LIKELY = 0.7, 0.45
"""Scores that beat a believable and an unbelievable Latin spelling."""

_SIMPLIFIED = (
    "的一是不了在有人中大为上个国以要时来用们生到作地于出就分对成会可主发年动同工也能下过子说产种面而方后多定行学"
    "法所民得经十三之进着等部度家电力里如水化高自二理起小物现实加量都两体制机当使点从业本去把性好应开合还因由其些"
    "然前外天政四日那社义事平形相全表间样与关各重新线内数正心反明看原利比或但质气第向道此变条只结解问意建月公无系"
    "军情者最立代已通并提直题程展五果料象员位入常文总次品式活设及管特件长求老头基资边流路级少图山统接知较将组见计"
    "别手角期根论运农指九区强放决西被干做必先回则任取据处南给色光门即保治北造百规热领七海口东导器压志世金增争济油"
    "思术极交受联认六共权收证改清美再采转更单风切打白速花带安场身车例真务具万每目至达走积示议声报完类八离华名确才"
    "科张信马节话米整空元况今集温传土许步群广石记需段研界拉林律且究观越织装影算低持音众书布复容须际商非验连断深难"
    "近矿千周委素技备半办青省列习响约支般史感劳便团往酸历市克何除消构府称太准精值号率族维划选标写存候毛快效斯院查"
    "江型眼王按格养易置派层片始却专状育厂京识适属圆包火住调满县局照参红细引听该铁价严首底液官德随苏配女黄推显神艺"
    "席含企望密批营项防举球英氧势告李台落木帮轮亚师围注远字材排供河态封另施减树溶止案言士均武固叶波视仅费紧左章早"
    "朝续轻服试食充兵源判护司足练差致板田降黑负击范继兴似余坚曲输修故城夫够送笔船占右财富春职觉汉画功巴杂飞检吸助"
    "升阳互初创抗考投策古径换未跑留钢曾端责站简述钱副尽射草冲承独令限阿宣环双请超微让控州良轴找否纪益依优顶础载倒"
    "房突坐粉略客袁冷胜绝析块剂测丝协诉念陈仍罗盐友洋错苦夜刑移频逐靠混母短皮终聚汽村云哪既距卫停烈央察烧迅境若印"
    "洲刻括激孔搞甚室待核校散侵吧甲游久菜味旧模湖货损预阻毫普稳乙妈植息扩银语挥酒守拿序纸医缺雨吗针刘啊急唱误训愿"
    "械螺栓钉垫圈簧齿泵阀缆塑胶橡铝铜锌铸锻焊壳架盖箱贸股份圳莞浙宁杭津锡佛沪汇币购订税零编码宝泰恒鑫隆丰盛昌宏顺"
    "达瑞祥伟龙凯诚嘉辉荣森永康鼎博捷锐扬润富鸿腾威迪旭晶芯莱徽庆沈岛厦门冀鲁豫粤川湾港奥"
)
_TRADITIONAL = (
    "為個國時來們於對會發動過說產種後學經進電裡現實兩體製機當點從業應開還義間樣與關線內數質氣變條結問無軍並題員總"
    "設長頭資邊級圖統較將組見計別論運農區強決則據處給門規熱領東導壓爭濟術極聯認權證採轉單風帶場車務萬達積議聲報類"
    "離華確張馬節話傳許廣記觀織裝書複須際驗連斷難礦備辦響約團歷構稱準號維選標寫養層專狀廠識適屬圓調滿縣參紅細該鐵"
    "價嚴蘇黃顯藝營項舉勢臺輪亞師圍遠態減樹葉視費緊續輕試護練負範興堅輸財職漢飛檢陽創徑換鋼責簡錢環雙請讓軸優載勝"
    "測絲協陳羅終雲衛貨損預穩銀紙醫針劉墊齒閥纜膠鋁銅鋅鑄鍛殼蓋貿匯幣購訂稅編碼寶豐順偉龍凱誠輝榮銳揚潤鴻騰慶灣碩"
    "竹桃園雄彰"
)
_JAPANESE = (
    "株式会社有限製作所工業産商事機械電気精密部品番号名仕入先単価格納期発注数量通貨円東京大阪古屋横浜神戸川崎田中村"
    "山本井藤佐木鈴橋伊渡辺野松島宮岡谷原沢関鉄鋼属化学技研器装置軸受歯車板金樹脂材料購買取引検収済週間営個丸菱芝浦"
    "富士和昭栄興協第吉森池岩福広静愛知九州北海道自動販売図面型番備考状態完了残"
)
_HANGUL = (
    "가각간갈감강개거건검게격견결경계고공과관광교구국군권규그극근글금급기길김나남납내너네넷노농뉴느는능니다단달담당"
    "대더덕데도독동두드들등디따라락란래러레력련령로록롯료루류륜르를리린림링마만매머메면명모목무문물미민밀바박반발방"
    "배백밸버번범법베변별보복본볼봉부북분브블비사산삼상새생샤서석선설성세센션소속솔송쇄수순술스승시식신실심아안알압"
    "앤액약양어언업없에엔엘여역연열영예오온와완왕외요용우운울원월위유육율으은을음의이인일임입있자작장재저적전절점접"
    "정제조종주준중즈증지진질차창처천철청체초총최추축출충취치카케코콘크키타탄태터테텍토통트특티파판패팩퍼페평포폭표"
    "품풍프플피필하학한할함합항해행향혁현협형호홍화확환활황회효후휴흥희너볼펌님"
)
_PAGES = {
    "gb18030": (_SIMPLIFIED, "gb2312", range(0xB0A1, 0xD7FA)),
    "cp932": (_SIMPLIFIED + _JAPANESE, "cp932", range(0x889F, 0x9873)),
    "cp950": (_SIMPLIFIED + _TRADITIONAL, "cp950", range(0xA440, 0xC67F)),
    "cp949": (_HANGUL, "euc_kr", range(0xB0A1, 0xC8FF)),
    "euc_jp": (_SIMPLIFIED + _JAPANESE, "euc_jp", range(0xB0A1, 0xCFD4)),
}
"""Everyday characters, and the codes of those that the national standard calls frequent."""
_KANA = re.compile("[ぁ-んァ-ヶー]")
_HALF_WIDTH_KANA = re.compile("[ｦ-ﾟ]")
_PUNCTUATION = "（）　・，、。：－㈱㈜￥"
_ACCENT_IN_A_WORD = re.compile(r"[A-Za-z][^\0-\x7f][A-Za-z]|[a-z][^\0-\x7f](?![^\0-\x7f])")
_SAMPLE = 3000


def likeliest_page(sample: bytes) -> tuple[str, float]:
    """With a score: 1 if all its characters are everyday ones, 0 if all are rare."""
    scores = {page: _score(sample, page) for page in _PAGES}
    return max(scores.items(), key=lambda pair: pair[1])


def _score(sample: bytes, page: str) -> float:
    text = _ACCENT_IN_A_WORD.sub("\ufffd", sample[:100_000].decode(page, "replace"))
    characters = re.findall(r"[^\0-\x7f]", text)[:_SAMPLE]
    weights = [_weight(character, page) for character in characters]
    # Old Japanese systems write whole names so; Chinese and Korean bytes give few voicing marks.
    if page == "cp932" and 12 * (text.count("ﾞ") + text.count("ﾟ")) > len(characters):
        weights = [0.65 if _HALF_WIDTH_KANA.match(c) else _weight(c, page) for c in characters]
    return sum(weights) / max(len(weights), 2)


@lru_cache(maxsize=20_000)
def _weight(character: str, page: str) -> float:
    everyday, standard, frequent = _PAGES[page]
    is_japanese = page in ("cp932", "euc_jp")
    if character in _PUNCTUATION or (is_japanese and _KANA.match(character)):
        return 1
    with suppress(UnicodeError):
        if int.from_bytes(character.encode(standard)) in frequent:
            return 1 if character in everyday else 0.4
    return -1 if character == "\ufffd" else 0
