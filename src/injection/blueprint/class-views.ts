// Works out the views of a class from the `@params` marks along its chain.
import { classNameOf, dotkeysOf } from '../../params/view/class-dotkeys';
import { planView, type ViewPlan } from '../../params/view/plan';
import { classMarks, type ViewMark, type ViewSettings } from '../decorators/marks';

export interface ClassView {
  readonly plan: ViewPlan;
  /** Whether the parameters under an instance's own name apply to it. */
  readonly named: boolean;
}

export interface PropertyView extends ClassView {
  readonly property: string | symbol;
  /** The most derived class that marks the property. */
  readonly declarer: object;
}

/** `markOf` gives each class's mark for the same view; the most derived one decides its kind. */
function plan(
  chain: readonly object[],
  markOf: (prototype: object) => ViewMark | undefined,
): ClassView {
  const declarer = chain.findLast(markOf);
  const last = declarer && markOf(declarer)!;
  const inherit = last?.inherit ?? true;
  const covered = inherit ? chain : [declarer!];
  const settings = covered.flatMap((prototype): (ViewSettings | undefined)[] => [
    inherit ? classMarks.of(prototype)?.classView : undefined,
    markOf(prototype),
  ]);
  return {
    plan: planView(
      covered.map((prototype) => markOf(prototype)?.dotkeys ?? dotkeysOf(prototype)),
      settings.map((each) => each?.defaults),
      settings.findLast((each) => each?.schema)?.schema,
      classNameOf(chain.at(-1)!),
    ),
    named: inherit || last?.dotkeys === undefined,
  };
}

function marksOn(prototype: object): readonly ViewMark[] {
  return classMarks.of(prototype)?.views ?? [];
}

/** The view of the class's own dotkeys. */
export function wholeClassView(chain: readonly object[]): ClassView {
  return plan(chain, () => undefined);
}

export function propertyViews(chain: readonly object[]): PropertyView[] {
  const properties = new Set(
    chain.flatMap(marksOn).flatMap(({ slot }) => (typeof slot === 'number' ? [] : [slot])),
  );
  const views = Array.from(properties, (property): PropertyView => {
    const markOf = (prototype: object): ViewMark | undefined =>
      marksOn(prototype).find((mark) => mark.slot === property);
    return { ...plan(chain, markOf), property, declarer: chain.findLast(markOf)! };
  });
  // A base that relies on `this.params` keeps it, whatever views a subclass asks for.
  const firstToAsk = chain.findIndex((prototype) => marksOn(prototype).length > 0);
  const declarer = chain
    .slice(0, firstToAsk < 0 ? undefined : firstToAsk)
    .findLast((prototype) => classMarks.of(prototype)?.classView);
  if (declarer && !properties.has('params'))
    views.unshift({ ...wholeClassView(chain), property: 'params', declarer });
  return views;
}

/** The view for one parameter of `declarer`'s constructor, if it asks for one. */
export function parameterView(
  chain: readonly object[],
  declarer: object,
  index: number,
): ClassView | undefined {
  const inConstructor = (prototype: object): ViewMark[] =>
    marksOn(prototype).filter((mark) => typeof mark.slot === 'number');
  const own = inConstructor(declarer).find((mark) => mark.slot === index);
  if (!own) return undefined;
  // Where both constructors take just one view, the subclass hands its own on to the base.
  const handedOn = (prototype: object): boolean =>
    chain.indexOf(prototype) < chain.indexOf(declarer) &&
    inConstructor(declarer).length === 1 &&
    inConstructor(prototype).length === 1;
  return plan(chain, (prototype) => {
    if (prototype === declarer) return own;
    return handedOn(prototype) ? inConstructor(prototype)[0] : undefined;
  });
}
