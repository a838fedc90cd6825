export interface Variable {
  readonly name: string;
}
