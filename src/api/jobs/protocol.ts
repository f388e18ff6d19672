/** The messages of a job: a whole transformation that `Workers.transform` hands to one worker. */
import type { Resolver } from "../../xml/resolver.ts";
import type { Message, TransformOptions } from "../options.ts";
import type { PackedError, PackedResult, PackedValue } from "./packing.ts";

/** The callbacks that a worker stands in for. It reports each call, and does not wait for the caller's function. */
export const NOTIFICATIONS = ["onMessage", "onWarning", "onTrace", "onOutput", "onResultDocument"] as const;

export type NotificationName = (typeof NOTIFICATIONS)[number];

export interface JobRequest {
  /** The number by which a worker knows the stylesheet. */
  readonly sheetId: number;
  /** The export of the stylesheet, unless this worker has it already. */
  readonly exported?: Uint8Array;
  /** A stylesheet that this worker is to forget. */
  readonly forgottenId?: number;
  /** The `JobInput`. */
  readonly input: PackedValue;
  /** Whether the source is a stream, whose chunks the worker must ask for. */
  readonly isStreamed: boolean;
  readonly hasResolver: boolean;
  /** The callbacks that the caller has given. */
  readonly notifications: readonly NotificationName[];
}

export interface JobInput {
  readonly source: unknown;
  readonly options: Omit<TransformOptions, NotificationName | "resolver">;
}

/** What a worker asks the caller's thread for. */
export type Question =
  | { readonly kind: "resource"; readonly request: Parameters<Resolver> }
  | { readonly kind: "chunk" };

/** The reply to the question with this id: its value, or the failure to find that. */
export interface JobAnswer {
  readonly id: number;
  readonly value?: unknown;
  readonly failure?: PackedError | string;
}

/** What a worker reports while a job runs. */
export type JobEvent =
  | { readonly kind: "question"; readonly id: number; readonly question: Question }
  /** The value is a `MessageFields`. */
  | { readonly kind: "onMessage"; readonly message: PackedValue }
  | { readonly kind: "onWarning"; readonly warning: PackedError }
  | { readonly kind: "onTrace"; readonly items: PackedValue; readonly label: string | undefined }
  | { readonly kind: "onOutput"; readonly bytes: Uint8Array }
  | { readonly kind: "onResultDocument"; readonly uri: string; readonly result: PackedResult };

export type MessageFields = Omit<Message, "toString">;

export type JobReply =
  | { readonly principal: PackedResult; readonly secondary: readonly (readonly [uri: string, result: PackedResult])[] }
  /** `causeId` is the question whose failure caused the error, if there is one. */
  | { readonly error: PackedError; readonly causeId?: number };
