import type { Emitter } from '../ir/emitter.js';
import type { Value } from '../ir/instruction.js';
import { scalar } from '../ir/types.js';
import type { Target } from './target.js';

/** How a machine keeps a tag in an address. A tag is an integer of the address type. */
export interface MemoryTagHooks {
  /** Whether an access ignores the tag, so that `-fsanitize=hwaddress` can work. */
  readonly canTagAddresses: boolean;
  /** In bits, at most 8. */
  readonly tagSize: number;
  /** The bytes of memory that share one tag. */
  readonly granuleSize: number;
  /** The address, which has no tag, with one that is unlikely to be another frame's. */
  insertRandomTag(emitter: Emitter, address: Value): Value;
  /** Adds `offset` to the address and `tagOffset` to its tag, which wraps. */
  addTag(emitter: Emitter, address: Value, offset: number, tagOffset: Value): Value;
  /** The address, which has no tag, with this one. */
  setTag(emitter: Emitter, address: Value, tag: Value): Value;
  extractTag(emitter: Emitter, address: Value): Value;
  removeTag(emitter: Emitter, address: Value): Value;
}

/** A target's hooks with the defaults for the rest, which keep the tag in the top bits. */
export function memoryTagsOf({ memoryTags, layout }: Target): MemoryTagHooks {
  const shift = (): number => layout.pointer.size * 8 - hooks.tagSize;
  const hooks: MemoryTagHooks = {
    canTagAddresses: false,
    tagSize: 8,
    granuleSize: 16,
    insertRandomTag(emitter, address) {
      const signature = { parameters: [], result: scalar('i8', false) };
      const tag = emitter.call(emitter.address('__hwasan_generate_tag'), [], { signature });
      return hooks.setTag(emitter, address, emitter.resize(tag, layout.addressType, false));
    },
    addTag: (emitter, address, offset, tagOffset) =>
      emitter.offset(
        emitter.binary('add', address, emitter.immediate('shl', tagOffset, shift())),
        offset,
      ),
    setTag: (emitter, address, tag) =>
      emitter.binary('or', address, emitter.immediate('shl', tag, shift())),
    extractTag: (emitter, address) => emitter.immediate('shr', address, shift()),
    removeTag: (emitter, address) =>
      emitter.immediate('and', address, (1n << BigInt(shift())) - 1n),
    ...memoryTags,
  };
  return hooks;
}
