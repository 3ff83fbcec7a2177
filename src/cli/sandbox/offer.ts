/**
 * Lists the globals and modules that a sandboxed template may use. Each either only computes, or is
 * guarded by one of Deno's permissions. What a later Deno adds is hidden until it is listed here.
 */

const words = (text: string): readonly string[] => text.trim().split(/\s+/);

export const GLOBALS: readonly string[] = words(`
  AggregateError Array ArrayBuffer AsyncDisposableStack Atomics BigInt BigInt64Array BigUint64Array
  Boolean DataView Date DisposableStack Error EvalError FinalizationRegistry Float16Array
  Float32Array Float64Array Function Infinity Int16Array Int32Array Int8Array Intl Iterator JSON Map
  Math NaN Number Object Promise Proxy RangeError ReferenceError Reflect RegExp Set
  SharedArrayBuffer String SuppressedError Symbol SyntaxError Temporal TypeError URIError
  Uint16Array Uint32Array Uint8Array Uint8ClampedArray WeakMap WeakRef WeakSet WebAssembly decodeURI
  decodeURIComponent encodeURI encodeURIComponent escape eval globalThis isFinite isNaN parseFloat
  parseInt undefined unescape

  AbortController AbortSignal Blob ByteLengthQueuingStrategy CompressionStream CountQueuingStrategy
  Crypto CryptoKey CustomEvent DOMException DOMMatrix DOMMatrixReadOnly DOMPoint DOMPointReadOnly
  DOMQuad DOMRect DOMRectReadOnly DecompressionStream ErrorEvent Event EventTarget File FileReader
  FormData Headers ImageData MessageChannel MessageEvent MessagePort Performance PerformanceEntry
  PerformanceMark PerformanceMeasure PerformanceObserver PerformanceObserverEntryList ProgressEvent
  PromiseRejectionEvent QuotaExceededError ReadableByteStreamController ReadableStream
  ReadableStreamBYOBReader ReadableStreamBYOBRequest ReadableStreamDefaultController
  ReadableStreamDefaultReader Request Response SubtleCrypto TextDecoder TextDecoderStream
  TextEncoder TextEncoderStream TransformStream TransformStreamDefaultController URL URLPattern
  URLSearchParams WritableStream WritableStreamDefaultController WritableStreamDefaultWriter atob
  btoa clearInterval clearTimeout console crypto fetch navigator performance queueMicrotask
  reportError self setInterval setTimeout structuredClone

  Buffer Deno clearImmediate global process setImmediate
`);

/** The `node:` modules. `node:module` is offered too, but without the members that load code. */
export const NODE_MODULES: readonly string[] = words(`
  assert assert/strict async_hooks buffer console constants crypto events fs fs/promises os path
  path/posix path/win32 perf_hooks process punycode querystring readline readline/promises stream
  stream/consumers stream/promises stream/web string_decoder timers timers/promises url util
  util/types zlib
`);

/**
 * The members of `process` that stay. Those with an underscore are needed to emit events and to
 * exit.
 */
export const PROCESS: readonly string[] = words(`
  _events _eventsCount _exiting _fatalException _maxListeners allowedNodeEnvironmentFlags arch argv
  argv0 config cpuUsage cwd emitWarning env execArgv execPath exit exitCode features
  getBuiltinModule hasUncaughtExceptionCaptureCallback hrtime memoryUsage nextTick noDeprecation pid
  platform ppid reallyExit release report stderr stdin stdout title uptime version versions
`);

export const NAVIGATOR: readonly string[] = words(`
  hardwareConcurrency language languages platform userAgent
`);
