// The types of decorators. Each has two signatures: as an experimental one, and as a standard one.

/** A mark is kept under its member's name, which a static or a #private member does not have. */
interface OnInstance {
  readonly static: false;
  readonly private: false;
}

export type FieldContext<Self = object, Value = unknown> = ClassFieldDecoratorContext<Self, Value> &
  OnInstance;

export type MethodContext<Self = object> = ClassMethodDecoratorContext<Self> & OnInstance;

export type GetterContext<Self = object> = ClassGetterDecoratorContext<Self> & OnInstance;

/** A decorator for a method that fits `Fn`, in a class that fits `Self`. */
export interface MethodMark<Fn, Self = object> {
  // Never called. From this the compiler infers `Self` as the class, under either kind of decorator.
  (
    this: never,
    ...applied: [unknown, ClassMethodDecoratorContext<Self>] | [Self, unknown, unknown]
  ): void;
  <Host extends Self>(method: Fn, context: MethodContext<Host>): void;
  <Method extends Fn>(
    prototype: NoInfer<Self>,
    name: string | symbol,
    descriptor: TypedPropertyDescriptor<Method>,
  ): void;
}
