import type { Context, ContextManager } from "@opentelemetry/api";

/** A browser cannot carry a context across `await`. After one, a span's parent is the page again. */
export class PageContextManager implements ContextManager {
  private entered: Context | undefined;

  constructor(public page: Context) {}

  active(): Context {
    return this.entered ?? this.page;
  }

  with<Args extends unknown[], Work extends (...args: Args) => ReturnType<Work>>(
    context: Context,
    work: Work,
    self?: ThisParameterType<Work>,
    ...args: Args
  ): ReturnType<Work> {
    const outer = this.entered;
    this.entered = context;
    try {
      return work.apply(self, args);
    } finally {
      this.entered = outer;
    }
  }

  bind<Target>(context: Context, target: Target): Target {
    if (typeof target !== "function") return target;
    const enter = this.with.bind(this, context);
    return function (this: unknown, ...args: unknown[]): unknown {
      return enter(() => target.apply(this, args));
    } as Target;
  }

  enable(): this {
    return this;
  }

  disable(): this {
    this.entered = undefined;
    return this;
  }
}
