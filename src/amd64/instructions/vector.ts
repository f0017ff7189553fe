/** The rows of the table for MMX, SSE, AVX and AVX-512. */
import { LQ, row, whole, withAvx } from "./rows.js";

const PACKED = { ps: 4, pd: 8 };
const SCALAR = { ss: 4, sd: 8 };
const FLOATS = { ...PACKED, ...SCALAR };
const BW = { b: 1, w: 2 };
const DQ = { d: 4, q: 8 };
const BWD = { ...BW, d: 4 };
const WDQ = { w: 2, ...DQ };
const BWDQ = { ...BW, ...DQ };
/** The sizes of the lanes before and after widening, or of those after and before narrowing. */
const WIDENED = { bw: 0, bd: 0, bq: 0, wd: 0, wq: 0, dq: 0 };
const NARROWED = { wb: 0, db: 0, qb: 0, dw: 0, qw: 0, qd: 0 };
/** A result in xmm does not show how long a source in memory is, so the name does. */
const FROM_XY = { "": 8, x: 8, y: 8 };

const UNARY = ["xm,x", "vm,v"] as const;
const BINARY = ["xm,x", "vm,v,v"] as const;
const INTEGER = ["xm,x pm,p", "vm,v,v"] as const;
const UNARY_WITH_BYTE = ["i,xm,x", "i,vm,v"] as const;
const BINARY_WITH_BYTE = ["i,xm,x", "i,vm,v,v"] as const;
const COPY = ["xm,x x,m", "vm,v v,m"] as const;
const SHIFT = ["ixm,x ipm,p", "xm,v,v i,vm,v"] as const;

const MOVE = { role: "move" } as const;
const TESTS = { flags: "writes", outputs: 0 } as const;

// prettier-ignore
export const vectorRows = [
  ...withAvx("mova movu", PACKED, COPY, MOVE),
  ...withAvx("movdqa movdqu", whole(), COPY, MOVE),
  row("vmovdqa32 vmovdqa64 vmovdqu8 vmovdqu16 vmovdqu32 vmovdqu64", whole(), COPY[1], MOVE),
  ...withAvx("mov", SCALAR, [COPY[0], "m,x x,m x,x,x"], MOVE),
  ...withAvx("movd", whole(4), ["rm,xp xp,rm", "rm,x x,rm"], MOVE),
  row("vmovq", whole(8), "rmx,x x,rm", MOVE),
  row("movdq2q", whole(), "x,p"),
  row("movq2dq", whole(), "p,x"),
  ...withAvx("movh movl", PACKED, ["m,x x,m", "m,x,x x,m"]),
  ...withAvx("movhlps movlhps", whole(), ["x,x", "x,x,x"]),
  ...withAvx("movddup movshdup movsldup", whole(), UNARY),
  ...withAvx("movntps movntpd movntdq", whole(), ["x,m", "v,m"]),
  row("movntq", whole(), "p,m"),
  ...withAvx("movntdqa lddqu", whole(), ["m,x", "m,v"]),
  ...withAvx("movmskps movmskpd pmovmskb", whole(4), ["xp,r", "v,r"]),
  ...withAvx("maskmovdqu", whole(), ["x,x", "x,x"], { outputs: 0 }),
  row("maskmovq", whole(), "p,p", { outputs: 0 }),
  row("vmaskmovps vmaskmovpd vpmaskmovd vpmaskmovq", whole(), "m,v,v v,v,m"),
  row("vzeroupper vzeroall", whole(), ""),

  // Floating point.
  ...withAvx("add sub mul div min max", FLOATS, BINARY),
  ...withAvx("and andn or xor addsub hadd hsub unpckl unpckh", PACKED, BINARY),
  ...withAvx("sqrt", PACKED, UNARY),
  ...withAvx("sqrt", SCALAR, BINARY),
  ...withAvx("rcpps rsqrtps", whole(4), UNARY),
  ...withAvx("rcpss rsqrtss", whole(4), BINARY),
  ...withAvx("round", PACKED, UNARY_WITH_BYTE),
  ...withAvx("round", SCALAR, BINARY_WITH_BYTE),
  ...withAvx("shuf blend dp", PACKED, BINARY_WITH_BYTE),
  ...withAvx("blendvps blendvpd pblendvb", whole(), ["x,xm,x", "v,vm,v,v"]),
  ...withAvx("cmp", FLOATS, ["i,xm,x", "i,vm,v,vk"]),
  ...withAvx("cmpeq cmpneq cmplt cmple", FLOATS, BINARY),
  ...withAvx("comi ucomi", SCALAR, ["xm,x", "xm,x"], { flags: "compares", outputs: 0 }),
  row("vtest", PACKED, "vm,v", TESTS),
  row("vfmadd132 vfmadd213 vfmadd231 vfmsub132 vfmsub213 vfmsub231", FLOATS, "vm,v,v"),
  row("vfnmadd132 vfnmadd213 vfnmadd231 vfnmsub132 vfnmsub213 vfnmsub231 vscalef", FLOATS, "vm,v,v"),
  row("vfmaddsub132 vfmaddsub213 vfmaddsub231 vfmsubadd132 vfmsubadd213 vfmsubadd231", PACKED, "vm,v,v"),
  row("vrcp14 vrcp28 vrsqrt14 vrsqrt28 vgetexp vexp2", PACKED, "vm,v"),
  row("vrcp14 vrcp28 vrsqrt14 vrsqrt28 vgetexp", SCALAR, "xm,x,x"),
  row("vgetmant vreduce vrndscale", PACKED, "i,vm,v"),
  row("vgetmant vreduce vrndscale", SCALAR, "i,xm,x,x"),
  row("vfixupimm vrange", FLOATS, "i,vm,v,v"),
  row("vfpclass", { psx: 4, psy: 4, psz: 4, pdx: 8, pdy: 8, pdz: 8, ...SCALAR }, "i,vm,k"),
  row("v4fmaddps v4fmaddss v4fnmaddps v4fnmaddss vp4dpwssd vp4dpwssds", whole(), "m,v,v"),

  // Conversions. The size is that of the wider lanes.
  ...withAvx("cvtdq2ps cvtps2dq cvttps2dq", whole(4), UNARY),
  ...withAvx("cvtdq2pd cvtps2pd", whole(8), UNARY),
  row("cvtpd2dq cvttpd2dq cvtpd2ps", whole(8), "xm,x"),
  row("cvtpd2pi cvttpd2pi cvtps2pi cvttps2pi", whole(), "xm,p"),
  row("cvtpi2pd cvtpi2ps", whole(), "pm,x"),
  row("vcvtpd2dq vcvttpd2dq vcvtpd2udq vcvttpd2udq vcvtpd2ps vcvtqq2ps vcvtuqq2ps", FROM_XY, "vm,v"),
  row("vcvtudq2ps vcvtps2udq vcvttps2udq vcvtph2ps", whole(4), "vm,v"),
  row("vcvtudq2pd vcvtqq2pd vcvtuqq2pd vcvtpd2qq vcvttpd2qq vcvtpd2uqq vcvttpd2uqq", whole(8), "vm,v"),
  row("vcvtps2qq vcvttps2qq vcvtps2uqq vcvttps2uqq", whole(8), "vm,v"),
  row("vcvtps2ph", whole(), "i,v,vm"),
  ...withAvx("cvtss2sd cvtsd2ss", whole(), BINARY),
  ...withAvx("cvtsi2ss cvtsi2sd", LQ, ["rm,x", "rm,x,x"]),
  row("vcvtusi2ss vcvtusi2sd", LQ, "rm,x,x"),
  ...withAvx("cvtss2si cvtsd2si cvttss2si cvttsd2si", LQ, ["xm,r", "xm,r"]),
  row("vcvtss2usi vcvtsd2usi vcvttss2usi vcvttsd2usi", whole(), "xm,r"),

  // Integers.
  ...withAvx("padd psub", BWDQ, INTEGER),
  ...withAvx("padds paddus psubs psubus pavg", BW, INTEGER),
  ...withAvx("pmins pminu pmaxs pmaxu psign", BWD, INTEGER),
  row("vpminsq vpminuq vpmaxsq vpmaxuq vpmullq vpmadd52luq vpmadd52huq vpmultishiftqb", whole(8), "vm,v,v"),
  ...withAvx("pabs", BWD, ["xm,x pm,p", "vm,v"]),
  row("vpabsq", whole(8), "vm,v"),
  ...withAvx("pand pandn por pxor pshufb psadbw packsswb packuswb", whole(), INTEGER),
  row("vpand vpandn vpor vpxor vprolv vprorv", DQ, "vm,v,v"),
  row("vpternlog valign", DQ, "i,vm,v,v"),
  ...withAvx("pmullw pmulhw pmulhuw pmulhrsw pmaddwd pmaddubsw", whole(), INTEGER),
  ...withAvx("phaddw phaddd phaddsw phsubw phsubd phsubsw", whole(), INTEGER),
  ...withAvx("pmulld packssdw packusdw", whole(4), INTEGER),
  ...withAvx("pmuldq pmuludq", whole(8), INTEGER),
  row("vpdpbusd vpdpbusds vpdpwssd vpdpwssds", whole(4), "vm,v,v"),
  ...withAvx("phminposuw", whole(), UNARY),
  ...withAvx("palignr pblendw mpsadbw", whole(), ["i,xm,x i,pm,p", "i,vm,v,v"]),
  row("vpblendd vdbpsadbw vperm2f128 vperm2i128", whole(), "i,vm,v,v"),
  ...withAvx("pcmpeq pcmpgt", BWDQ, [INTEGER[0], "vm,v,vk"]),
  row("vpcmp vpcmpu", BWDQ, "i,vm,v,k"),
  row("vptestm vptestnm", BWDQ, "vm,v,k"),
  row("vpshufbitqmb", whole(), "vm,v,k"),
  ...withAvx("ptest", whole(), UNARY, TESTS),
  ...withAvx("pcmpestri pcmpestrm pcmpistri pcmpistrm", whole(), UNARY_WITH_BYTE, TESTS),
  ...withAvx("psll psrl", WDQ, SHIFT),
  ...withAvx("psraw psrad", whole(4), SHIFT),
  row("vpsraq", whole(8), SHIFT[1]),
  ...withAvx("pslldq psrldq", whole(), ["i,x", "i,vm,v"]),
  row("vpsllv vpsrlv vpsrav vpshldv vpshrdv", WDQ, "vm,v,v"),
  row("vpshld vpshrd", WDQ, "i,vm,v,v"),
  row("vprol vpror", DQ, "i,vm,v"),
  row("vpopcnt", BWDQ, "vm,v"),
  row("vplzcnt vpconflict", DQ, "vm,v"),

  // Moving lanes.
  ...withAvx("punpckl punpckh", { bw: 1, wd: 2, dq: 4, qdq: 8 }, INTEGER),
  ...withAvx("pshufd pshufhw pshuflw", whole(4), UNARY_WITH_BYTE),
  row("pshufw", whole(), "i,pm,p"),
  ...withAvx("pmovsx pmovzx", WIDENED, UNARY),
  row("vpmov vpmovs vpmovus", NARROWED, "v,vm"),
  ...withAvx("pextrb pextrw pextrd extractps", whole(4), ["i,xp,rm", "i,x,rm"]),
  ...withAvx("pextrq", whole(8), ["i,x,rm", "i,x,rm"]),
  ...withAvx("pinsrb pinsrw pinsrd", whole(4), ["i,rm,xp", "i,rm,x,x"]),
  ...withAvx("pinsrq", whole(8), ["i,rm,x", "i,rm,x,x"]),
  ...withAvx("insertps", whole(), BINARY_WITH_BYTE),
  row("vextractf vextracti", { 128: 0, "32x4": 0, "32x8": 0, "64x2": 0, "64x4": 0 }, "i,v,vm"),
  row("vinsertf vinserti", { 128: 0, "32x4": 0, "32x8": 0, "64x2": 0, "64x4": 0 }, "i,vm,v,v"),
  row("vbroadcastf vbroadcasti", { 128: 0, "32x2": 0, "32x4": 0, "32x8": 0, "64x2": 0, "64x4": 0 }, "xm,v"),
  row("vbroadcast", SCALAR, "xm,v"),
  row("vpbroadcast", BWD, "xrm4,v"),
  row("vpbroadcastq", whole(8), "xrm,v"),
  row("vshuff vshufi", { "32x4": 4, "64x2": 8 }, "i,vm,v,v"),
  row("vperm", { ...BWDQ, ...PACKED }, "vm,v,v i,vm,v"),
  row("vpermil", PACKED, "vm,v,v i,vm,v"),
  row("vpermi2 vpermt2", { ...BWDQ, ...PACKED }, "vm,v,v"),
  row("vblendm", PACKED, "vm,v,v"),
  row("vpblendm", BWDQ, "vm,v,v"),
  row("vcompress", PACKED, "v,vm"),
  row("vpcompress", BWDQ, "v,vm"),
  row("vexpand", PACKED, "vm,v"),
  row("vpexpand", BWDQ, "vm,v"),
  row("vgatherd vgatherq", PACKED, "v,g,v g,v"),
  row("vpgatherd vpgatherq", DQ, "v,g,v g,v"),
  row("vscatterd vscatterq", PACKED, "v,g"),
  row("vpscatterd vpscatterq", DQ, "v,g"),
  row("vgatherpf0d vgatherpf0q vgatherpf1d vgatherpf1q vscatterpf0d vscatterpf0q vscatterpf1d vscatterpf1q",
    PACKED, "g", { outputs: 0 }),

  // Masks.
  row("kadd kand kandn kor kxor kxnor", BWDQ, "k,k,k"),
  row("kunpckbw kunpckwd kunpckdq", whole(), "k,k,k"),
  row("knot", BWDQ, "k,k"),
  row("kshiftl kshiftr", BWDQ, "i,k,k"),
  row("kortest ktest", BWDQ, "k,k", TESTS),
  row("kmov", BWD, "krm4,k k,rm4"),
  row("kmovq", whole(8), "krm,k k,rm"),
  row("vpmovm2b vpmovm2w vpmovm2d vpmovm2q vpbroadcastmb2q vpbroadcastmw2d", whole(), "k,v"),
  row("vpmovb2m vpmovw2m vpmovd2m vpmovq2m", whole(), "v,k"),

  // Cryptography.
  ...withAvx("aesenc aesenclast aesdec aesdeclast gf2p8mulb", whole(), BINARY),
  ...withAvx("aesimc", whole(), UNARY),
  ...withAvx("aeskeygenassist", whole(), UNARY_WITH_BYTE),
  ...withAvx("pclmulqdq gf2p8affineqb gf2p8affineinvqb", whole(8), BINARY_WITH_BYTE),
  row("sha1msg1 sha1msg2 sha1nexte sha256msg1 sha256msg2", whole(), "xm,x"),
  row("sha1rnds4", whole(), "i,xm,x"),
  row("sha256rnds2", whole(), "x,xm,x"),
];
