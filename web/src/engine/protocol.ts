/** The parts of the batch protocol that the page uses. docs/command.md and docs/rules.md have all. */

export interface Request {
  op: string;
  args?: string[];
  [option: string]: unknown;
}

export interface Failure {
  kind: string;
  message: string;
  position?: { argument?: number; line: number; column: number };
}

export interface Step {
  expr: string;
  by: string;
  substitution?: Record<string, string>;
  guards?: string[];
  reversed?: boolean;
}

export interface Answer {
  result: string;
  conditions?: string[];
  witness?: Record<string, string>;
  witness_calls?: Record<string, string>;
  reason?: string;
  warnings?: string[];
  proof?: Step[];
}

export interface CheckedRule {
  line: number;
  verdict: "identity" | "removes-pole" | "adds-pole" | "false" | "axiom" | "error";
  message: string;
  proved?: boolean;
  warnings?: string[];
}

export interface ENode {
  op: string;
  /** Any node of each operand's class. */
  children: string[];
  eclass: string;
  extracted: boolean;
}

export interface Merge {
  by: string;
  sides: [string, string];
  nodes: [string, string] | null;
}

export interface Stage {
  /** By their names, with the classes nearest to the root first. */
  nodes: Record<string, ENode>;
  best: string;
  added: string[];
  merges: Merge[];
}

export interface Saturation {
  stop: string;
  iterations: { nodes: number; classes: number }[];
  rules: { name: string; matches: number; blocked: number; merges: number }[];
  graph: Stage[];
}

export type Reply<T> = T | { error: Failure };
