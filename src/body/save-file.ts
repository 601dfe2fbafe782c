export * from '../transfer/save-file';
