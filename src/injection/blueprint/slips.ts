// The slips in a class that leave a dependency silently absent.
import { quote } from '../../errors/show';
import type { Warning } from '../../errors/warnings';
import { classNameOf } from '../../params/view/class-dotkeys';
import { sourceOf } from '../../runtime/source';
import { otherCopyNote } from '../copies';
import { originalOf } from '../decorators/marks';
import { injectableParams, requestsOn } from '../tsyringe/internals';
import { defaultsToUnknown } from './class-source';
import { constructorParams } from './constructor-params';

/** `plain` is for a class that tsyringe builds. */
export function slipsOf(chain: readonly object[], plain: boolean): Warning[] {
  const note = otherCopyNote(chain);
  if (note) {
    const message = `${classNameOf(chain.at(-1)!)} gets nothing from this scope. ${note}`;
    return [{ code: 'SECOND_COPY', message }];
  }
  return [
    ...chain.flatMap(injectOnProperty),
    ...(plain ? emptyBaseParams(chain) : hiddenDefaults(chain)),
  ];
}

/** tsyringe records it as a parameter with no index, and keeps no name. */
function injectOnProperty(prototype: object): Warning[] {
  const token = requestsOn(prototype).undefined?.token;
  if (token === undefined) return [];
  const name =
    typeof token === 'string' ? quote(token) : ((token as { name?: string }).name ?? '…');
  const message = `@inject(${name}) stands on a property of ${classNameOf(prototype)}, where it does nothing. Write the property as "= injected(${name})".`;
  return [{ code: 'PROPERTY_NOT_INJECTED', message }];
}

/** tsyringe calls an inherited constructor with no arguments where it knows no types for it. */
function emptyBaseParams(chain: readonly object[]): Warning[] {
  if (chain.length < 2) return [];
  const heir = chain.at(-1)!;
  const { declarer } = constructorParams(chain);
  const base = originalOf(declarer);
  // The parameters of Error, EventEmitter and their like are optional.
  if (declarer === heir || base.length === 0 || !sourceOf(base).startsWith('class')) return [];
  const recorded = injectableParams(originalOf(heir));
  if (recorded ? recorded.length > 0 : !injectableParams(base)) return [];
  const [name, baseName] = [heir, declarer].map(classNameOf);
  const message = `${name} inherits the constructor of ${baseName}, whose parameters are left undefined. Put @wired() on both classes, or give ${name} a constructor of its own.`;
  return [{ code: 'MISSING_DEPENDENCY', message }];
}

/** In minified code, a default may call `injected` by a name that is not known to be its own. */
function hiddenDefaults(chain: readonly object[]): Warning[] {
  const { declarer, params } = constructorParams(chain);
  const original = originalOf(declarer);
  const marked = requestsOn(original);
  return params.flatMap(({ request }, index): Warning[] => {
    if (!request || marked[index] || !defaultsToUnknown(original, index)) return [];
    const message = `Parameter ${index} of the constructor of ${classNameOf(declarer)} gets what its type asks for, as minified code hides whether its default calls injected. Mark it with @inject(token).`;
    return [{ code: 'MISSING_DEPENDENCY', message }];
  });
}
