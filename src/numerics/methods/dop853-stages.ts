import { type Interpolant, LONG } from '../interpolant';
import type { Step } from '../step';

type Slopes = Record<
  `k${2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | 10 | 11 | 12 | 14 | 15 | 16}`,
  Float64Array
>;

/**
 * The formulas of DOP853, with the coefficients of E. Hairer and G. Wanner as SciPy lists them.
 * They are written out, since a loop over a table costs more than a small model does.
 * The slopes k1 and k13 are those at the two ends of the step.
 */
export class Dop853Stages {
  /** The state of the last stage that was evaluated. */
  readonly stage: Float64Array;
  /** The error of the embedded method of order 3; the step's `error` gets that of order 5. */
  readonly roughError: Float64Array;
  readonly slopes: Slopes;

  // prettier-ignore
  constructor(private readonly step: Step) {
    const v = (): Float64Array => step.vector();
    this.stage = v();
    this.roughError = v();
    this.slopes = {
      k2: v(), k3: v(), k4: v(), k5: v(), k6: v(), k7: v(), k8: v(),
      k9: v(), k10: v(), k11: v(), k12: v(), k14: v(), k15: v(), k16: v(),
    };
  }

  /** Evaluates the stages 2 to 12. */
  // prettier-ignore
  evaluate(): void {
    const { step, stage } = this;
    const { size, h, y, slope: k1 } = step;
    const { k2, k3, k4, k5, k6, k7, k8, k9, k10, k11, k12 } = this.slopes;
    for (let i = 0; i < size; i++) {
      stage[i] = y[i] + h * (0.05260015195876773 * k1[i]);
    }
    step.evaluate(0.05260015195876773, stage, k2);
    for (let i = 0; i < size; i++) {
      stage[i] = y[i] + h * (0.0197250569845379 * k1[i] + 0.0591751709536137 * k2[i]);
    }
    step.evaluate(0.0789002279381516, stage, k3);
    for (let i = 0; i < size; i++) {
      stage[i] = y[i] + h * (0.02958758547680685 * k1[i] + 0.08876275643042054 * k3[i]);
    }
    step.evaluate(0.1183503419072274, stage, k4);
    for (let i = 0; i < size; i++) {
      stage[i] = y[i] + h * (0.2413651341592667 * k1[i] - 0.8845494793282861 * k3[i]
        + 0.924834003261792 * k4[i]);
    }
    step.evaluate(0.2816496580927726, stage, k5);
    for (let i = 0; i < size; i++) {
      stage[i] = y[i] + h * (0.037037037037037035 * k1[i] + 0.17082860872947386 * k4[i]
        + 0.12546768756682242 * k5[i]);
    }
    step.evaluate(0.3333333333333333, stage, k6);
    for (let i = 0; i < size; i++) {
      stage[i] = y[i] + h * (0.037109375 * k1[i] + 0.17025221101954405 * k4[i]
        + 0.06021653898045596 * k5[i] - 0.017578125 * k6[i]);
    }
    step.evaluate(0.25, stage, k7);
    for (let i = 0; i < size; i++) {
      stage[i] = y[i] + h * (0.03709200011850479 * k1[i] + 0.17038392571223998 * k4[i]
        + 0.10726203044637328 * k5[i] - 0.015319437748624402 * k6[i]
        + 0.008273789163814023 * k7[i]);
    }
    step.evaluate(0.3076923076923077, stage, k8);
    for (let i = 0; i < size; i++) {
      stage[i] = y[i] + h * (0.6241109587160757 * k1[i] - 3.3608926294469414 * k4[i]
        - 0.868219346841726 * k5[i] + 27.59209969944671 * k6[i] + 20.154067550477894 * k7[i]
        - 43.48988418106996 * k8[i]);
    }
    step.evaluate(0.6512820512820513, stage, k9);
    for (let i = 0; i < size; i++) {
      stage[i] = y[i] + h * (0.47766253643826434 * k1[i] - 2.4881146199716677 * k4[i]
        - 0.590290826836843 * k5[i] + 21.230051448181193 * k6[i] + 15.279233632882423 * k7[i]
        - 33.28821096898486 * k8[i] - 0.020331201708508627 * k9[i]);
    }
    step.evaluate(0.6, stage, k10);
    for (let i = 0; i < size; i++) {
      stage[i] = y[i] + h * (-0.9371424300859873 * k1[i] + 5.186372428844064 * k4[i]
        + 1.0914373489967295 * k5[i] - 8.149787010746927 * k6[i] - 18.52006565999696 * k7[i]
        + 22.739487099350505 * k8[i] + 2.4936055526796523 * k9[i] - 3.0467644718982196 * k10[i]);
    }
    step.evaluate(0.8571428571428571, stage, k11);
    for (let i = 0; i < size; i++) {
      stage[i] = y[i] + h * (2.273310147516538 * k1[i] - 10.53449546673725 * k4[i]
        - 2.0008720582248625 * k5[i] - 17.9589318631188 * k6[i] + 27.94888452941996 * k7[i]
        - 2.8589982771350235 * k8[i] - 8.87285693353063 * k9[i] + 12.360567175794303 * k10[i]
        + 0.6433927460157636 * k11[i]);
    }
    step.evaluate(1, stage, k12);
  }

  /** Writes the state at the end of the step, and the two errors. */
  // prettier-ignore
  combine(): void {
    const { size, h, y, next, error, slope: k1 } = this.step;
    const { k6, k7, k8, k9, k10, k11, k12 } = this.slopes;
    const { roughError } = this;
    for (let i = 0; i < size; i++) {
      // Read once: after each write, V8 would have to read the arrays again.
      const f1 = k1[i], f6 = k6[i], f7 = k7[i], f8 = k8[i], f9 = k9[i], f10 = k10[i];
      const f11 = k11[i], f12 = k12[i];
      const mean = 0.054293734116568765 * f1 + 4.450312892752409 * f6 + 1.8915178993145003 * f7
        - 5.801203960010585 * f8 + 0.3111643669578199 * f9 - 0.1521609496625161 * f10
        + 0.20136540080403034 * f11 + 0.04471061572777259 * f12;
      next[i] = y[i] + h * mean;
      error[i] = h * (0.01312004499419488 * f1 - 1.2251564463762044 * f6 - 0.4957589496572502 * f7
        + 1.6643771824549864 * f8 - 0.35032884874997366 * f9 + 0.3341791187130175 * f10
        + 0.08192320648511571 * f11 - 0.022355307863886294 * f12);
      roughError[i] = h * (mean - (0.2440944881889764 * f1 + 0.7338466882816118 * f9
        + 0.022058823529411766 * f12));
    }
  }

  /** Evaluates the stages 14 to 16, which only the dense output needs. */
  // prettier-ignore
  evaluateExtra(): void {
    const { step, stage } = this;
    const { size, h, y, slope: k1, nextSlope: k13 } = step;
    const { k6, k7, k8, k9, k10, k11, k12, k14, k15, k16 } = this.slopes;
    for (let i = 0; i < size; i++) {
      stage[i] = y[i] + h * (0.056167502283047954 * k1[i] + 0.25350021021662483 * k7[i]
        - 0.2462390374708025 * k8[i] - 0.12419142326381637 * k9[i] + 0.15329179827876568 * k10[i]
        + 0.00820105229563469 * k11[i] + 0.007567897660545699 * k12[i] - 0.008298 * k13[i]);
    }
    step.evaluate(0.1, stage, k14);
    for (let i = 0; i < size; i++) {
      stage[i] = y[i] + h * (0.03183464816350214 * k1[i] + 0.028300909672366776 * k6[i]
        + 0.053541988307438566 * k7[i] - 0.05492374857139099 * k8[i]
        - 0.00010834732869724932 * k11[i] + 0.0003825710908356584 * k12[i]
        - 0.00034046500868740456 * k13[i] + 0.1413124436746325 * k14[i]);
    }
    step.evaluate(0.2, stage, k15);
    for (let i = 0; i < size; i++) {
      stage[i] = y[i] + h * (-0.42889630158379194 * k1[i] - 4.697621415361164 * k6[i]
        + 7.683421196062599 * k7[i] + 4.06898981839711 * k8[i] + 0.3567271874552811 * k9[i]
        - 0.0013990241651590145 * k13[i] + 2.9475147891527724 * k14[i] - 9.15095847217987 * k15[i]);
    }
    step.evaluate(0.7777777777777778, stage, k16);
  }

  /** Writes the coefficients of the dense output beyond the cubic's. False if not finite. */
  // prettier-ignore
  writeHighTerms({ coefficients: c }: Interpolant): boolean {
    const { size, h, slope: k1, nextSlope: k13 } = this.step;
    const { k6, k7, k8, k9, k10, k11, k12, k14, k15, k16 } = this.slopes;
    let finite = true;
    for (let i = 0; i < size; i++) {
      const f1 = k1[i], f6 = k6[i], f7 = k7[i], f8 = k8[i], f9 = k9[i], f10 = k10[i];
      const f11 = k11[i], f12 = k12[i], f13 = k13[i], f14 = k14[i], f15 = k15[i], f16 = k16[i];
      c[i * LONG + 4] = h * (-8.428938276109013 * f1 + 0.5667149535193777 * f6
        - 3.0689499459498917 * f7 + 2.38466765651207 * f8 + 2.117034582445028 * f9
        - 0.871391583777973 * f10 + 2.2404374302607883 * f11 + 0.6315787787694688 * f12
        - 0.08899033645133331 * f13 + 18.148505520854727 * f14 - 9.194632392478356 * f15
        - 4.436036387594894 * f16);
      c[i * LONG + 5] = h * (10.427508642579134 * f1 + 242.28349177525817 * f6
        + 165.20045171727028 * f7 - 374.5467547226902 * f8 - 22.113666853125306 * f9
        + 7.733432668472264 * f10 - 30.674084731089398 * f11 - 9.332130526430229 * f12
        + 15.697238121770845 * f13 - 31.139403219565178 * f14 - 9.35292435884448 * f15
        + 35.81684148639408 * f16);
      c[i * LONG + 6] = -h * (19.985053242002433 * f1 - 387.0373087493518 * f6
        - 189.17813819516758 * f7 + 527.8081592054236 * f8 - 11.57390253995963 * f9
        + 6.8812326946963 * f10 - 1.0006050966910838 * f11 + 0.7777137798053443 * f12
        - 2.778205752353508 * f13 - 60.19669523126412 * f14 + 84.32040550667716 * f15
        + 11.99229113618279 * f16);
      c[i * LONG + 7] = -h * (-25.69393346270375 * f1 - 154.18974869023643 * f6
        - 231.5293791760455 * f7 + 357.6391179106141 * f8 + 93.40532418362432 * f9
        - 37.45832313645163 * f10 + 104.0996495089623 * f11 + 29.8402934266605 * f12
        - 43.53345659001114 * f13 + 96.32455395918828 * f14 - 39.17726167561544 * f15
        - 149.72683625798564 * f16);
      finite &&= Number.isFinite(c[i * LONG + 7]);
    }
    return finite;
  }
}
