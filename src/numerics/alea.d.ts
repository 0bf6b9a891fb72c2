// Alea alone: seedrandom's index loads six more generators and Node's crypto module.
declare module "seedrandom/lib/alea.js" {
  export default function alea(seed: string): () => number;
}
