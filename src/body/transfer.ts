export * from '../transfer/transfer';
