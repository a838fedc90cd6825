import { wordSet } from '../text/words.js';
import type { Token } from './token.js';

export const typeKeywords = wordSet(`
  void char short int long float double signed unsigned bool _Bool _Complex __int128 auto
  wchar_t char8_t char16_t char32_t`);

export const qualifiers = wordSet('const volatile restrict __restrict __restrict__ _Atomic');

export const classKeys = wordSet('class struct union');

export const specifiers = wordSet(`
  static extern inline __inline __inline__ register typedef virtual explicit friend mutable
  constexpr consteval constinit thread_local _Thread_local __thread _Noreturn __extension__`);

/** Keywords that an expression or a statement follows. */
export const leadingKeywords = wordSet(`
  return case goto else do throw new delete sizeof alignof _Alignof __alignof__ co_return co_await
  co_yield and or not xor __real__ __imag__ __extension__`);

/** Keywords that a parenthesized condition and a statement follow. */
export const controlKeywords = wordSet('if for while switch');

/** Keywords that take parentheses without being functions. */
export const operatorKeywords = wordSet(`
  sizeof alignof _Alignof __alignof__ alignas _Alignas decltype typeof __typeof __typeof__ noexcept
  throw requires asm __asm __asm__ __attribute__ __attribute __declspec static_assert
  _Static_assert _Pragma catch defined`);

const keywords: ReadonlySet<string> = new Set(
  [
    typeKeywords,
    qualifiers,
    classKeys,
    specifiers,
    leadingKeywords,
    controlKeywords,
    operatorKeywords,
    wordSet('enum namespace template typename operator using break continue default try'),
  ].flatMap((set) => [...set]),
);

/** An identifier that is no keyword. */
export function isName(token: Token | undefined): boolean {
  return token?.kind === 'word' && !keywords.has(token.text);
}

/** Whether a name is in capitals, as a macro's is. */
export function looksLikeMacro(name: string): boolean {
  return /^_*[A-Z][A-Z\d_]+$/.test(name);
}

/** A macro that annotates a declaration and does not declare anything. */
export function isAnnotation(name: string): boolean {
  return (
    looksLikeMacro(name) && /^GTY$|ATTR|_VISIBILITY|_DEPRECATED|_NOEXCEPT|_THROW|NONNULL/.test(name)
  );
}
