/**
 * The blocks of Unicode 14.0, which JavaScript's regular expressions do not know, each with its last code. A block
 * starts where the entry before it ends, and an entry with no name is a gap.
 */
const BLOCKS = `
BasicLatin=7F Latin-1Supplement=FF LatinExtended-A=17F LatinExtended-B=24F IPAExtensions=2AF SpacingModifierLetters=2FF
CombiningDiacriticalMarks=36F GreekandCoptic=3FF Cyrillic=4FF CyrillicSupplement=52F Armenian=58F Hebrew=5FF Arabic=6FF
Syriac=74F ArabicSupplement=77F Thaana=7BF NKo=7FF Samaritan=83F Mandaic=85F SyriacSupplement=86F ArabicExtended-B=89F
ArabicExtended-A=8FF Devanagari=97F Bengali=9FF Gurmukhi=A7F Gujarati=AFF Oriya=B7F Tamil=BFF Telugu=C7F Kannada=CFF
Malayalam=D7F Sinhala=DFF Thai=E7F Lao=EFF Tibetan=FFF Myanmar=109F Georgian=10FF HangulJamo=11FF Ethiopic=137F
EthiopicSupplement=139F Cherokee=13FF UnifiedCanadianAboriginalSyllabics=167F Ogham=169F Runic=16FF Tagalog=171F
Hanunoo=173F Buhid=175F Tagbanwa=177F Khmer=17FF Mongolian=18AF UnifiedCanadianAboriginalSyllabicsExtended=18FF
Limbu=194F TaiLe=197F NewTaiLue=19DF KhmerSymbols=19FF Buginese=1A1F TaiTham=1AAF CombiningDiacriticalMarksExtended=1AFF
Balinese=1B7F Sundanese=1BBF Batak=1BFF Lepcha=1C4F OlChiki=1C7F CyrillicExtended-C=1C8F GeorgianExtended=1CBF
SundaneseSupplement=1CCF VedicExtensions=1CFF PhoneticExtensions=1D7F PhoneticExtensionsSupplement=1DBF
CombiningDiacriticalMarksSupplement=1DFF LatinExtendedAdditional=1EFF GreekExtended=1FFF GeneralPunctuation=206F
SuperscriptsandSubscripts=209F CurrencySymbols=20CF CombiningDiacriticalMarksforSymbols=20FF LetterlikeSymbols=214F
NumberForms=218F Arrows=21FF MathematicalOperators=22FF MiscellaneousTechnical=23FF ControlPictures=243F
OpticalCharacterRecognition=245F EnclosedAlphanumerics=24FF BoxDrawing=257F BlockElements=259F GeometricShapes=25FF
MiscellaneousSymbols=26FF Dingbats=27BF MiscellaneousMathematicalSymbols-A=27EF SupplementalArrows-A=27FF
BraillePatterns=28FF SupplementalArrows-B=297F MiscellaneousMathematicalSymbols-B=29FF
SupplementalMathematicalOperators=2AFF MiscellaneousSymbolsandArrows=2BFF Glagolitic=2C5F LatinExtended-C=2C7F
Coptic=2CFF GeorgianSupplement=2D2F Tifinagh=2D7F EthiopicExtended=2DDF CyrillicExtended-A=2DFF
SupplementalPunctuation=2E7F CJKRadicalsSupplement=2EFF KangxiRadicals=2FDF =2FEF IdeographicDescriptionCharacters=2FFF
CJKSymbolsandPunctuation=303F Hiragana=309F Katakana=30FF Bopomofo=312F HangulCompatibilityJamo=318F Kanbun=319F
BopomofoExtended=31BF CJKStrokes=31EF KatakanaPhoneticExtensions=31FF EnclosedCJKLettersandMonths=32FF
CJKCompatibility=33FF CJKUnifiedIdeographsExtensionA=4DBF YijingHexagramSymbols=4DFF CJKUnifiedIdeographs=9FFF
YiSyllables=A48F YiRadicals=A4CF Lisu=A4FF Vai=A63F CyrillicExtended-B=A69F Bamum=A6FF ModifierToneLetters=A71F
LatinExtended-D=A7FF SylotiNagri=A82F CommonIndicNumberForms=A83F Phags-pa=A87F Saurashtra=A8DF DevanagariExtended=A8FF
KayahLi=A92F Rejang=A95F HangulJamoExtended-A=A97F Javanese=A9DF MyanmarExtended-B=A9FF Cham=AA5F MyanmarExtended-A=AA7F
TaiViet=AADF MeeteiMayekExtensions=AAFF EthiopicExtended-A=AB2F LatinExtended-E=AB6F CherokeeSupplement=ABBF
MeeteiMayek=ABFF HangulSyllables=D7AF HangulJamoExtended-B=D7FF HighSurrogates=DB7F HighPrivateUseSurrogates=DBFF
LowSurrogates=DFFF PrivateUseArea=F8FF CJKCompatibilityIdeographs=FAFF AlphabeticPresentationForms=FB4F
ArabicPresentationForms-A=FDFF VariationSelectors=FE0F VerticalForms=FE1F CombiningHalfMarks=FE2F
CJKCompatibilityForms=FE4F SmallFormVariants=FE6F ArabicPresentationForms-B=FEFF HalfwidthandFullwidthForms=FFEF
Specials=FFFF LinearBSyllabary=1007F LinearBIdeograms=100FF AegeanNumbers=1013F AncientGreekNumbers=1018F
AncientSymbols=101CF PhaistosDisc=101FF =1027F Lycian=1029F Carian=102DF CopticEpactNumbers=102FF OldItalic=1032F
Gothic=1034F OldPermic=1037F Ugaritic=1039F OldPersian=103DF =103FF Deseret=1044F Shavian=1047F Osmanya=104AF
Osage=104FF Elbasan=1052F CaucasianAlbanian=1056F Vithkuqi=105BF =105FF LinearA=1077F LatinExtended-F=107BF =107FF
CypriotSyllabary=1083F ImperialAramaic=1085F Palmyrene=1087F Nabataean=108AF =108DF Hatran=108FF Phoenician=1091F
Lydian=1093F =1097F MeroiticHieroglyphs=1099F MeroiticCursive=109FF Kharoshthi=10A5F OldSouthArabian=10A7F
OldNorthArabian=10A9F =10ABF Manichaean=10AFF Avestan=10B3F InscriptionalParthian=10B5F InscriptionalPahlavi=10B7F
PsalterPahlavi=10BAF =10BFF OldTurkic=10C4F =10C7F OldHungarian=10CFF HanifiRohingya=10D3F =10E5F
RumiNumeralSymbols=10E7F Yezidi=10EBF =10EFF OldSogdian=10F2F Sogdian=10F6F OldUyghur=10FAF Chorasmian=10FDF
Elymaic=10FFF Brahmi=1107F Kaithi=110CF SoraSompeng=110FF Chakma=1114F Mahajani=1117F Sharada=111DF
SinhalaArchaicNumbers=111FF Khojki=1124F =1127F Multani=112AF Khudawadi=112FF Grantha=1137F =113FF Newa=1147F
Tirhuta=114DF =1157F Siddham=115FF Modi=1165F MongolianSupplement=1167F Takri=116CF =116FF Ahom=1174F =117FF Dogra=1184F
=1189F WarangCiti=118FF DivesAkuru=1195F =1199F Nandinagari=119FF ZanabazarSquare=11A4F Soyombo=11AAF
UnifiedCanadianAboriginalSyllabicsExtended-A=11ABF PauCinHau=11AFF =11BFF Bhaiksuki=11C6F Marchen=11CBF =11CFF
MasaramGondi=11D5F GunjalaGondi=11DAF =11EDF Makasar=11EFF =11FAF LisuSupplement=11FBF TamilSupplement=11FFF
Cuneiform=123FF CuneiformNumbersandPunctuation=1247F EarlyDynasticCuneiform=1254F =12F8F Cypro-Minoan=12FFF
EgyptianHieroglyphs=1342F EgyptianHieroglyphFormatControls=1343F =143FF AnatolianHieroglyphs=1467F =167FF
BamumSupplement=16A3F Mro=16A6F Tangsa=16ACF BassaVah=16AFF PahawhHmong=16B8F =16E3F Medefaidrin=16E9F =16EFF Miao=16F9F
=16FDF IdeographicSymbolsandPunctuation=16FFF Tangut=187FF TangutComponents=18AFF KhitanSmallScript=18CFF
TangutSupplement=18D7F =1AFEF KanaExtended-B=1AFFF KanaSupplement=1B0FF KanaExtended-A=1B12F SmallKanaExtension=1B16F
Nushu=1B2FF =1BBFF Duployan=1BC9F ShorthandFormatControls=1BCAF =1CEFF ZnamennyMusicalNotation=1CFCF =1CFFF
ByzantineMusicalSymbols=1D0FF MusicalSymbols=1D1FF AncientGreekMusicalNotation=1D24F =1D2DF MayanNumerals=1D2FF
TaiXuanJingSymbols=1D35F CountingRodNumerals=1D37F =1D3FF MathematicalAlphanumericSymbols=1D7FF SuttonSignWriting=1DAAF
=1DEFF LatinExtended-G=1DFFF GlagoliticSupplement=1E02F =1E0FF NyiakengPuachueHmong=1E14F =1E28F Toto=1E2BF Wancho=1E2FF
=1E7DF EthiopicExtended-B=1E7FF MendeKikakui=1E8DF =1E8FF Adlam=1E95F =1EC6F IndicSiyaqNumbers=1ECBF =1ECFF
OttomanSiyaqNumbers=1ED4F =1EDFF ArabicMathematicalAlphabeticSymbols=1EEFF =1EFFF MahjongTiles=1F02F DominoTiles=1F09F
PlayingCards=1F0FF EnclosedAlphanumericSupplement=1F1FF EnclosedIdeographicSupplement=1F2FF
MiscellaneousSymbolsandPictographs=1F5FF Emoticons=1F64F OrnamentalDingbats=1F67F TransportandMapSymbols=1F6FF
AlchemicalSymbols=1F77F GeometricShapesExtended=1F7FF SupplementalArrows-C=1F8FF SupplementalSymbolsandPictographs=1F9FF
ChessSymbols=1FA6F SymbolsandPictographsExtended-A=1FAFF SymbolsforLegacyComputing=1FBFF =1FFFF
CJKUnifiedIdeographsExtensionB=2A6DF =2A6FF CJKUnifiedIdeographsExtensionC=2B73F CJKUnifiedIdeographsExtensionD=2B81F
CJKUnifiedIdeographsExtensionE=2CEAF CJKUnifiedIdeographsExtensionF=2EBEF =2F7FF
CJKCompatibilityIdeographsSupplement=2FA1F =2FFFF CJKUnifiedIdeographsExtensionG=3134F =DFFFF Tags=E007F =E00FF
VariationSelectorsSupplement=E01EF =EFFFF SupplementaryPrivateUseArea-A=FFFFF SupplementaryPrivateUseArea-B=10FFFF
`;

/** The names of Unicode 3.1 that XML Schema keeps (XSD 1.1 part 2, G.4.2.3), with the blocks that they stand for. */
const FORMER_NAMES: ReadonlyMap<string, readonly string[]> = new Map([
  ["Greek", ["GreekandCoptic"]],
  ["CombiningMarksforSymbols", ["CombiningDiacriticalMarksforSymbols"]],
  ["PrivateUse", ["PrivateUseArea", "SupplementaryPrivateUseArea-A", "SupplementaryPrivateUseArea-B"]],
]);

/** The characters of a block as the content of a character class; undefined if there is no such block. */
export function blockRanges(name: string): string | undefined {
  const current = FORMER_NAMES.get(name);
  if (current) return current.map(blockRanges).join("");
  const found = new RegExp(`(?:^|=(\\w+))\\s${name}=(\\w+)`).exec(BLOCKS);
  if (name === "" || !found) return undefined;
  const first = found[1] ? parseInt(found[1], 16) + 1 : 0;
  return `\\u{${first.toString(16)}}-\\u{${found[2]}}`;
}
